// Text measured and broken in the columns of a terminal.
const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}！-｠]/u;

export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += /\p{M}/u.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}

/** Breaks at spaces, and inside a word only if it is longer than a line. */
export function wrapped(text: string, width: number): string[] {
  const lines = [''];
  for (const word of text.split(' ')) {
    const line = lines[lines.length - 1];
    if (line !== '' && widthOf(`${line} ${word}`) > width) lines.push('');
    else if (line !== '') lines[lines.length - 1] += ' ';
    for (const piece of widthOf(word) > width ? word : [word]) {
      if (widthOf(lines[lines.length - 1] + piece) > width) lines.push('');
      lines[lines.length - 1] += piece;
    }
  }
  return lines;
}
