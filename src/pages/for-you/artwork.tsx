import {
  Baby,
  BookOpen,
  Camera,
  Clapperboard,
  Compass,
  Drama,
  Eye,
  Flame,
  Ghost,
  Heart,
  Laugh,
  type LucideIcon,
  Mountain,
  Music,
  Package,
  Rocket,
  Search,
  Shapes,
  Siren,
  Sparkles,
  Swords,
  WandSparkles,
} from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import type { CatalogueItem, ItemKind } from '../../core/data/dataset.ts';

/** There are no posters, so an item is pictured by the first of these genres that it has: its icon and its hue. */
const GENRES: [RegExp, LucideIcon, number][] = [
  [/animat/i, Sparkles, 55],
  [/horror/i, Ghost, 15],
  [/document/i, Camera, 200],
  [/sci/i, Rocket, 255],
  [/western/i, Mountain, 70],
  [/music/i, Music, 325],
  [/fantasy/i, WandSparkles, 295],
  [/child|family/i, Baby, 170],
  [/crime|noir/i, Siren, 275],
  [/myster/i, Search, 230],
  [/action/i, Flame, 38],
  [/roman/i, Heart, 355],
  [/^war/i, Swords, 125],
  [/comed/i, Laugh, 150],
  [/thrill/i, Eye, 215],
  [/advent/i, Compass, 180],
  [/drama/i, Drama, 310],
];

const KINDS: Record<ItemKind, LucideIcon> = {
  film: Clapperboard,
  book: BookOpen,
  artist: Music,
  song: Music,
  joke: Laugh,
  product: Package,
  item: Shapes,
};

export function artworkOf(
  { title, genres }: Pick<CatalogueItem, 'title' | 'genres'>,
  kind: ItemKind,
): { Icon: LucideIcon; style: CSSProperties } {
  const own = [...title].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 3600, 7);
  const [, Icon = KINDS[kind], hue = own % 360] =
    GENRES.find(([name]) => genres.some((genre) => name.test(genre))) ?? [];
  return { Icon, style: { '--hue': hue + (own % 21) - 10 } as CSSProperties };
}

export function Thumbnail({
  item,
  kind,
}: {
  item: Pick<CatalogueItem, 'title' | 'genres'>;
  kind: ItemKind;
}): ReactNode {
  const { Icon, style } = artworkOf(item, kind);
  return (
    <span className="artwork thumbnail" style={style} aria-hidden>
      <Icon />
    </span>
  );
}
