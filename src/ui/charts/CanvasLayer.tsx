import { type ReactNode, use, useEffect, useRef } from 'react';
import { createPortal } from 'react-dom';
import type { PlotArea } from 'recharts';
import { useTheme } from '../theme.ts';
import { PlotElement } from './ChartFrame.tsx';

/** A canvas under the plot area, for more marks than SVG can bear. `paint` works in the plot's own pixels. */
export function CanvasLayer({
  area,
  paint,
}: {
  area: PlotArea;
  paint(context: CanvasRenderingContext2D): void;
}): ReactNode {
  const plot = use(PlotElement);
  const canvas = useRef<HTMLCanvasElement>(null);
  useTheme();
  useEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context) return;
    const scale = Math.max(2, devicePixelRatio);
    context.canvas.width = area.width * scale;
    context.canvas.height = area.height * scale;
    context.setTransform(scale, 0, 0, scale, -area.x * scale, -area.y * scale);
    paint(context);
  });
  const place = { left: area.x, top: area.y, width: area.width, height: area.height };
  return plot && createPortal(<canvas ref={canvas} className="chart-canvas" style={place} />, plot);
}
