/** Paths and text, which a canvas and an SVG draw alike. Lengths are in CSS pixels. */
import { type Html, html } from "../../html.ts";
import { INK } from "../chart.ts";

export const FONT_FAMILY = "Helvetica, Arial, 'Liberation Sans', sans-serif";
export const [TICK_PX, LABEL_PX] = [12, 13];

export interface Path {
  readonly d: string;
  readonly stroke?: string;
  readonly fill?: string;
  readonly width?: number;
  readonly dash?: readonly number[] | undefined;
  readonly opacity?: number | undefined;
}

export interface Text {
  readonly text: string;
  /** Of its baseline. */
  readonly x: number;
  readonly y: number;
  readonly anchor?: "start" | "middle" | "end";
  readonly size?: number;
  readonly colour?: string;
  readonly bold?: boolean;
  readonly turnDeg?: number;
}

export type Shape = Path | Text;

const ruler = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;

export function textWidth(text: string, size = TICK_PX): number {
  ruler.font = `${size}px ${FONT_FAMILY}`;
  return Math.max(...text.split("\n").map((line) => ruler.measureText(line).width));
}

/** A point of a path, to a hundredth of a pixel. */
export const xy = (x: number, y: number): string => `${Math.round(x * 100) / 100} ${Math.round(y * 100) / 100}`;

export const rectangle = (x: number, y: number, width: number, height: number): string =>
  `M${xy(x, y)}L${xy(x + width, y)} ${xy(x + width, y + height)} ${xy(x, y + height)}Z`;

export function paint(context: CanvasRenderingContext2D, shape: Shape): void {
  context.save();
  if ("text" in shape) {
    context.font = `${shape.size ?? TICK_PX}px ${FONT_FAMILY}`;
    context.fillStyle = shape.colour ?? INK;
    context.textAlign = shape.anchor === "middle" ? "center" : (shape.anchor ?? "start");
    context.textBaseline = "alphabetic";
    context.fillText(shape.text, shape.x, shape.y);
  } else {
    const path = new Path2D(shape.d);
    context.globalAlpha = shape.opacity ?? 1;
    context.lineWidth = shape.width ?? 1;
    context.lineCap = shape.dash ? "butt" : "round";
    context.lineJoin = "round";
    context.setLineDash([...(shape.dash ?? [])]);
    Object.assign(context, { fillStyle: shape.fill, strokeStyle: shape.stroke });
    if (shape.fill) context.fill(path);
    if (shape.stroke) context.stroke(path);
  }
  context.restore();
}

function attributes(values: Readonly<Record<string, string | number | false | undefined>>): Html[] {
  return Object.entries(values).flatMap(([name, value]) => (value ? html` ${name}="${value}"` : []));
}

export function svgOf(shape: Shape): Html {
  if ("text" in shape) {
    const { text, x, y, anchor, size = TICK_PX, colour = INK, bold, turnDeg } = shape;
    return html`<text${attributes({
      transform: `translate(${xy(x, y)})${turnDeg ? ` rotate(${turnDeg})` : ""}`,
      "text-anchor": anchor,
      "font-size": size,
      "font-weight": bold && "bold",
      fill: colour,
    })}>${text}</text>\n`;
  }
  const { d, stroke, fill = "none", width, dash, opacity } = shape;
  return html`<path${attributes({
    fill,
    stroke,
    "stroke-width": width,
    "stroke-dasharray": dash?.join(" "),
    "stroke-linecap": stroke && !dash && "round",
    "stroke-linejoin": stroke && "round",
    opacity,
    d,
  })}/>\n`;
}
