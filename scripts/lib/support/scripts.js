// Finds what scripts and pages use and a supported browser lacks. TypeScript says which interface a member belongs to.

import ts from "typescript";
import { check, data, lacking } from "./features.js";

/** @import { Finding } from "./features.js" */

/** @type {Map<string, {owner: string, path: string[]}[]>} The members that some browser lacks, by name. */
const members = new Map();
for (const [start, owners] of /** @type {[string[], object][]} */ ([[["api"], data.api], [["javascript", "builtins"], data.javascript.builtins]])) {
  for (const [owner, features] of Object.entries(owners)) {
    for (const key of Object.keys(features).filter((key) => lacking(...start, owner, key))) {
      const name = key.replace(/_static$/, "");
      members.set(name, [...(members.get(name) ?? []), { owner, path: [...start, owner, key] }]);
    }
  }
}

/**
 * The names of a type and of all that it extends.
 * @param {ts.Type} type
 * @returns {string[]}
 */
function lineage(type) {
  if (type.isUnionOrIntersection()) return type.types.flatMap(lineage);
  const general = /** @type {ts.TypeReference} */ (type).target ?? type;
  return [type.getSymbol()?.name.replace(/^Readonly|Constructor$|Object$/, "") ?? "", ...(general.getBaseTypes() ?? []).flatMap(lineage)];
}

/**
 * @param {number} line
 * @param {string} tag
 * @param {string} name
 */
function checkAttribute(line, tag, name) {
  const feature = `the attribute ${name}`;
  return [...check(line, feature, "html", "global_attributes", name), ...check(line, feature, "html", "elements", tag, name)];
}

/**
 * A method that is called with ?.() is taken to be optional.
 * @param {string[]} paths
 * @returns {Finding[][]} For each of them.
 */
export function findingsInScripts(paths) {
  const program = ts.createProgram(paths, { allowJs: true, target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, types: [] });
  const checker = program.getTypeChecker();

  /** @type {(node: ts.Node, line: () => number) => Finding[]} */
  function examine(node, line) {
    if (ts.isPropertyAccessExpression(node) && members.has(node.name.text)) {
      if (ts.isCallExpression(node.parent) && node.parent.questionDotToken) return [];
      const owners = [node.expression.getText(), ...lineage(checker.getTypeAtLocation(node.expression))];
      const meant = members.get(node.name.text)?.filter(({ owner }) => owners.includes(owner)) ?? [];
      return meant.flatMap(({ owner, path }) => check(line(), `${owner}.${node.name.text}`, ...path));
    }
    if (ts.isPropertyAssignment(node)) {
      const option = ["javascript", "builtins", "Intl", "NumberFormat", "NumberFormat", "options_parameter", `options_${node.name.getText()}_parameter`];
      const paths = ts.isStringLiteral(node.initializer) ? [option, [...option, node.initializer.text]] : [option];
      return paths.filter((path) => lacking(...path)).flatMap((path) => check(line(), node.getText(), ...path));
    }
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return [];
    const name = node.expression.getText();
    const [tag, attributes] = node.arguments ?? [];
    if (name === "h" && attributes && ts.isStringLiteral(tag) && ts.isObjectLiteralExpression(attributes)) {
      return attributes.properties.flatMap((property) => checkAttribute(line(), tag.text, property.name?.getText() ?? ""));
    }
    const homes = [["api", name], ["api", "Window", name], ["javascript", "builtins", name]].filter((path) => lacking(...path));
    const isBuiltIn = () => checker.getSymbolAtLocation(node.expression)?.declarations?.every((one) => program.isSourceFileDefaultLibrary(one.getSourceFile())) ?? true;
    return homes.length > 0 && isBuiltIn() ? check(line(), name, ...homes[0]) : [];
  }

  return paths.map((path) => {
    const file = /** @type {ts.SourceFile} */ (program.getSourceFile(path));
    /** @type {Finding[]} */
    const found = [];
    /** @param {ts.Node} node */
    function visit(node) {
      const line = () => file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      found.push(...examine(node, line));
      if (ts.isStringLiteralLike(node) && node.text.includes(":has(")) found.push(...check(line(), ":has", "css", "selectors", "has"));
      node.forEachChild(visit);
    }
    visit(file);
    return found;
  });
}

/** @param {string} html */
export function findingsInPage(html) {
  return [...html.matchAll(/<([a-z]+)\b([^<>]*)>/g)].flatMap(({ 1: tag, 2: attributes, index }) => {
    const line = html.slice(0, index).split("\n").length;
    const names = attributes.replace(/"[^"]*"/g, "").match(/[a-z-]+/g) ?? [];
    return [...check(line, `<${tag}>`, "html", "elements", tag), ...names.flatMap((name) => checkAttribute(line, tag, name))];
  });
}
