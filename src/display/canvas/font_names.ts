/** The fonts that come with Sward, and their files in the package dejavu-fonts-ttf. */
export const FONT_FILES: Readonly<Record<string, string>> = {
  "sans": "DejaVuSans",
  "sans-bold": "DejaVuSans-Bold",
  "sans-italic": "DejaVuSans-Oblique",
  "condensed": "DejaVuSansCondensed",
  "serif": "DejaVuSerif",
  "serif-bold": "DejaVuSerif-Bold",
  "serif-italic": "DejaVuSerif-Italic",
  "mono": "DejaVuSansMono",
};
