import Docxtemplater from 'docxtemplater';
import PizZip from 'pizzip';

/** A Word document with its placeholders replaced. A value is only ever text. */
export function filledDocx(template: Buffer, values: Readonly<Record<string, string>>): Buffer {
  const document = new Docxtemplater(new PizZip(template), {
    errorLogging: false,
    nullGetter({ value }) {
      throw new Error(`The form has {${value}}, for which there is no value`);
    },
  });
  return document.render(values).toBuffer();
}
