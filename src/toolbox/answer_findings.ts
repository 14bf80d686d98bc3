// What is wrong with the answers that a tool gives, and whether the user can put it right.
import { flagsOf } from "../interface/declaration.ts";
import { breachOf } from "../interface/rules.ts";
import { checkNewName } from "../store/project/names.ts";
import { checkOnItsOwn, faultOf } from "./answers.ts";
import type { Finding, SourceLocation } from "./findings.ts";
import { type FormField, isRequired } from "./form.ts";
import type { Tool } from "./qgm.ts";
import type { ToolForm } from "./tool_form.ts";

export interface AnswerFinding extends Finding {
  /** Whatever the user answers, it stops the tool. */
  readonly isObstacle: boolean;
}

/** All that stops a tool whose command is there. */
export function obstaclesOf(tool: Tool, form: ToolForm): Finding[] {
  return [...form.obstacles, ...answerFindings(tool, form).filter((it) => it.isObstacle)];
}

export function answerFindings(tool: Tool, { fields, items, command }: ToolForm): AnswerFinding[] {
  const findings: AnswerFinding[] = [];
  const report = (place: SourceLocation, message: string, isObstacle = false): void =>
    void findings.push({
      file: place.file,
      line: place.line,
      severity: "error",
      message,
      isObstacle,
    });
  const mayStandAlone = flagsOf(command).some(([letter, { standsAlone }]) =>
    standsAlone && fields.some(({ key }) => key === `-${letter}`)
  );
  for (const field of fields) {
    const { key, answer, isHidden, followsVector, role, spec: { writes } } = field;
    const place = items.get(key) ?? tool;
    const fault = answer && faultOf(() => {
      checkOnItsOwn(field, answer);
      if (writes && writes !== "file") answer.split(",").forEach((it) => checkNewName(writes, it));
    });
    if (fault) report(place, `Wrong answer: ${fault}`, isHidden);
    if (isHidden && answer === undefined && isRequired(field) && !followsVector) {
      report(place, `${key}= is required and hidden, so it needs an answer.`, !mayStandAlone);
    }
    const isDependent = role.is === "column" || role.is === "categories";
    if (isDependent && command.options[role.vector]?.reads !== "vector") {
      report(place, `${key}= depends on ${role.vector}=, which names no vector to read.`);
    }
  }
  // A rule that is broken whatever the user answers: try it with the fewest and the most answers.
  const isCertain = (field: FormField): boolean =>
    field.isHidden ? field.answer !== undefined : isRequired(field);
  const isPossible = (field: FormField): boolean => !field.isHidden || field.answer !== undefined;
  for (const rule of command.rules ?? []) {
    const [fewest, most] = [isCertain, isPossible].map((isGiven) =>
      breachOf(rule, (name) => fields.some((field) => field.key === name && isGiven(field)))
    );
    const isLeftOut = !rule.names.some((name) => items.has(name));
    if (fewest && most && !isLeftOut) {
      report(
        tool,
        `The tool can never run: ${fewest}`,
        !(mayStandAlone && rule.kind === "required"),
      );
    }
  }
  return findings;
}
