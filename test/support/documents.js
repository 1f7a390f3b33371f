// The smallest PDF and DOCX files that hold some text.
import JSZip from "jszip";

/** A page for each text, which must be ASCII without brackets. A line break starts a new line. */
export function pdfOf(...texts) {
  const font = "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>";
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    `<</Type/Pages/Count ${texts.length}/Kids[${texts.map((_, page) => `${3 + page * 2} 0 R`).join(" ")}]>>`,
    ...texts.flatMap((text, page) => {
      const stream = `BT /F 9 Tf 20 700 Td (${text.replaceAll("\n", ") Tj 0 -12 Td (")}) Tj ET`;
      return [
        `<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents ${4 + page * 2} 0 R${font}>>`,
        `<</Length ${stream.length}>>\nstream\n${stream}\nendstream`,
      ];
    }),
  ];
  let pdf = "%PDF-1.4\n";
  const rows = objects.map((object, index) => {
    const row = `${String(pdf.length).padStart(10, "0")} 00000 n \n`;
    pdf += `${index + 1} 0 obj\n${object}\nendobj\n`;
    return row;
  });
  const size = objects.length + 1;
  return `${pdf}xref\n0 ${size}\n0000000000 65535 f \n${rows.join("")}trailer\n<</Size ${size}/Root 1 0 R>>\nstartxref\n${pdf.length}\n%%EOF\n`;
}

export function docxOf(...paragraphs) {
  const body = paragraphs.map((text) => `<w:p><w:r><w:t>${text}</w:t></w:r></w:p>`).join("");
  const xml = `<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>${body}</w:body></w:document>`;
  return new JSZip().file("word/document.xml", xml).generateAsync({ type: "nodebuffer", compression: "DEFLATE" });
}
