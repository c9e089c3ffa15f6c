import { LocateFixed, Maximize, Minus, Plus } from 'lucide-react';
import {
  type KeyboardEvent,
  type ReactNode,
  type RefObject,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { MapItem } from '../../core/explore/item-map.ts';
import { IconButton } from '../../ui/Button.tsx';
import { useTheme } from '../../ui/theme.ts';
import { detailsOf } from '../for-you/words.ts';
import {
  type Dot,
  dotAt,
  dotsInView,
  dotTowards,
  type Layout,
  MAX_ZOOM,
  moveView,
  type Size,
  type Spot,
  toScreen,
  type View,
  viewAt,
  viewOfBoth,
  WHOLE_MAP,
} from './geometry.ts';
import { ChosenMarker, MeMarker, RatedMarkers } from './Markers.tsx';
import { type Box, paintMap, radii } from './paint.ts';
import { useGestures } from './use-gestures.ts';
import { useGlide } from './use-glide.ts';

interface MapViewProps {
  label: string;
  describedBy: string;
  points: readonly MapItem[];
  layout: Layout;
  colours: Uint8Array;
  singledOut: boolean;
  chosen: number | undefined;
  similar: readonly number[];
  rated: readonly number[];
  me: { spot: Spot; trail: Spot[] } | null;
  onChoose(point: number | undefined): void;
}

const ARROWS: Record<string, Spot> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const PAN_PIXELS = 120;
const CLOSE_ZOOM = 2.5;
const ME_RADIUS = 24;
const REACH = { mouse: 6, touch: 16 };
/** While the view moves only the best known are drawn, so a frame costs the same at any size. */
const MOVING = { dots: 6500, restMs: 120 };
/** Of my ratings: the rest would bury the map. */
const MAX_MARKED = 200;

function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState<Size>([600, 400]);
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return;
    const measure = (): void => setSize([target.clientWidth, target.clientHeight]);
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return size;
}

function boxOf(element: HTMLElement | null): Box {
  const { offsetLeft = 0, offsetTop = 0, offsetWidth = 0, offsetHeight = 0 } = element ?? {};
  return [offsetLeft, offsetTop, offsetLeft + offsetWidth, offsetTop + offsetHeight];
}

/** The items on a canvas, and the few marks that move on an SVG above it. */
export function MapView(props: MapViewProps): ReactNode {
  const { points, layout, colours, singledOut, chosen, similar, rated, me, onChoose } = props;
  const surface = useRef<HTMLDivElement>(null);
  const buttons = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const labelled = useRef<Dot[]>([]);
  /** The point last chosen on the map itself, which is in view already. */
  const picked = useRef<number>(undefined);
  const painted = useRef(WHOLE_MAP);
  const size = useSize(surface);
  const theme = useTheme();
  const [wanted, setWanted] = useState({ view: WHOLE_MAP, instant: true });
  const [hovered, setHovered] = useState<Dot>();
  const view = useGlide(wanted.view, wanted.instant);
  const dots = useMemo(() => dotsInView(layout, view, size), [layout, view, size]);
  const radiusOf = useMemo(() => radii(points, view[2], size), [points, view, size]);

  const spotOf = (point: number): Spot => [layout.xs[point], layout.ys[point]];
  const project = (spot: Spot): Spot => toScreen(spot, view, size);
  const pixelOf = (point: number): Spot => project(spotOf(point));
  const centre: Spot = [size[0] / 2, size[1] / 2];
  const glideTo = (next: View): void => {
    setHovered(undefined);
    setWanted({ view: next, instant: false });
  };
  const zoomBy = (factor: number): void =>
    glideTo(viewAt(chosen === undefined ? [wanted.view[0], wanted.view[1]] : spotOf(chosen), wanted.view[2] * factor));
  const closeOn = (spot: Spot): void => glideTo(viewAt(spot, Math.max(wanted.view[2], CLOSE_ZOOM)));
  const pick = (point: number | undefined): void => {
    picked.current = point;
    onChoose(point);
  };

  const revealChosen = useEffectEvent(() => {
    if (chosen !== undefined && chosen !== picked.current) closeOn(spotOf(chosen));
    picked.current = undefined;
  });
  useEffect(() => revealChosen(), [chosen]);

  const [meX, meY] = me ? project(me.spot) : [-100, -100];
  const followMe = useEffectEvent(() => {
    if (!me) return;
    const [x, y] = toScreen(me.spot, wanted.view, size);
    const [left, top, right, bottom] = boxOf(buttons.current);
    const isCovered = x > left && x < right && y > top && y < bottom;
    if (!isCovered && Math.min(x, y, size[0] - x, size[1] - y) >= ME_RADIUS) return;
    glideTo(viewOfBoth(me.spot, chosen === undefined ? me.spot : spotOf(chosen), wanted.view[2]));
  });
  useEffect(() => followMe(), [me?.spot[0], me?.spot[1]]);

  // The theme is a dependency because the canvas reads its colours.
  useLayoutEffect(() => {
    const named = chosen === undefined ? rated.slice(0, 12) : [chosen, ...similar];
    const taken: Box[] = [[meX - 16, meY - 16, meX + 16, meY + 16], boxOf(buttons.current)];
    const paint = (shown: Dot[]): void => {
      const scene = { points, dots: shown, colours, radiusOf, singledOut, named, taken };
      if (canvas.current) labelled.current = paintMap(canvas.current, scene, size);
    };
    const isMoving = painted.current !== view;
    painted.current = view;
    if (!isMoving || dots.length <= MOVING.dots) return paint(dots);
    paint(dots.slice(0, MOVING.dots));
    const rest = setTimeout(paint, MOVING.restMs, dots);
    return () => clearTimeout(rest);
  }, [points, dots, colours, radiusOf, singledOut, chosen, similar, rated, view, size, meX, meY, theme]);

  const gestures = useGestures(surface, {
    zoomedOut: view[2] === 1,
    onMove(from, to, factor) {
      setHovered(undefined);
      setWanted((last) => ({ view: moveView(last.instant ? last.view : view, size, from, to, factor), instant: true }));
    },
    onTap: (at, byTouch) => pick(dotAt(dots, at, byTouch ? REACH.touch : REACH.mouse, radiusOf)?.point),
    onHover: (at) => setHovered(at ? dotAt(dots, at, REACH.mouse, radiusOf) : undefined),
  });

  /** To the next named item that way; at the window's edge, or with Shift, the map moves instead. */
  function step([dx, dy]: Spot, pan: boolean): void {
    const next = pan
      ? undefined
      : dotTowards(labelled.current, chosen === undefined ? centre : pixelOf(chosen), [dx, dy]);
    if (next) pick(next.point);
    else glideTo(moveView(wanted.view, size, [dx * PAN_PIXELS, dy * PAN_PIXELS], [0, 0]));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey) return;
    if (ARROWS[key]) step(ARROWS[key], shiftKey);
    else if (key === '+' || key === '=') zoomBy(2);
    else if (key === '-') zoomBy(0.5);
    else if (key === '0') glideTo(WHOLE_MAP);
    else if (key === 'm' && me) closeOn(me.spot);
    else if (key === 'Escape') pick(undefined);
    else return;
    event.preventDefault();
  }

  return (
    <div className="map">
      <div
        ref={surface}
        className="map-surface"
        role="application"
        aria-label={props.label}
        aria-describedby={props.describedBy}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow keys
        tabIndex={0}
        data-zoom={wanted.view[2].toFixed(1)}
        data-hovering={hovered !== undefined}
        onKeyDown={onKeyDown}
        {...gestures}
      >
        <canvas ref={canvas} />
        <svg aria-hidden="true">
          <RatedMarkers spots={rated.slice(0, MAX_MARKED).map(pixelOf)} />
          {chosen !== undefined && (
            <ChosenMarker at={pixelOf(chosen)} similar={similar.map(pixelOf)} radius={radiusOf(chosen)} />
          )}
          {hovered && <ChosenMarker at={[hovered.x, hovered.y]} similar={[]} radius={radiusOf(hovered.point)} />}
          {me && <MeMarker {...me} project={project} />}
        </svg>
        {hovered && <Tip item={points[hovered.point]} at={hovered} size={size} />}
      </div>
      <div ref={buttons} className="map-buttons no-print" data-repeats>
        <IconButton label="Zoom in" icon={Plus} disabled={wanted.view[2] >= MAX_ZOOM} onClick={() => zoomBy(2)} />
        <IconButton label="Zoom out" icon={Minus} onClick={() => zoomBy(0.5)} />
        <IconButton label="Show the whole map" icon={Maximize} onClick={() => glideTo(WHOLE_MAP)} />
        <IconButton label="Find me" icon={LocateFixed} disabled={!me} onClick={() => me && closeOn(me.spot)} />
      </div>
    </div>
  );
}

/** On whichever side of its dot has more room. */
function Tip({ item, at: { x, y }, size: [width, height] }: { item: MapItem; at: Dot; size: Size }): ReactNode {
  const side = x < width / 2 ? { left: x + 16 } : { right: width - x + 16 };
  return (
    <div className="map-tip" style={{ ...side, top: Math.min(height - 40, Math.max(40, y)) }}>
      <strong>{item.title}</strong>
      <span className="muted">{detailsOf(item)}</span>
    </div>
  );
}
