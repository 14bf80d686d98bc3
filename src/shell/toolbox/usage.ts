export const TOOLBOX_ACTIONS = ["run", "search", "list", "check", "catalog"] as const;

export const TOOLBOX_USAGE = `toolbox: Guided tools, each a command narrowed to one task.

Usage:
  toolbox                           browse the menu; typing searches it
  toolbox NAME [key=value...]       fill in a tool as a form
  toolbox WORD...                   browse the tools that mention these words
  toolbox run NAME key=value...     run a tool with no questions; --help lists its options
  toolbox search WORD...            print the tools that mention these words
  toolbox list [--format json]      print the menu, or every tool as JSON
  toolbox check                     report the mistakes in QGM and QGC files, by file and line
  toolbox catalog --output FOLDER   write the menu as a web page

--dir FOLDER adds a folder of your own tools, as SWARD_TOOLBOX_PATH does. It may be repeated.
list, check and catalog need no mapset: sward toolbox list
`;
