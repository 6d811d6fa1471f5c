import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform } from 'd3-zoom';
import type { RefObject } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';

export interface Camera {
  width: number;
  height: number;
  transform: ZoomTransform;
  zoomBy: (factor: number) => void;
  panBy: (dx: number, dy: number) => void;
  reset: () => void;
}

/** The size of a picture, and how the reader has moved it by wheel, drag or pinch. */
export function useZoom(picture: RefObject<SVGSVGElement | null>): Camera {
  const [size, setSize] = useState({ width: 0, height: 0 });
  const [transform, setTransform] = useState(zoomIdentity);
  const behavior = useMemo(() => zoom<SVGSVGElement, unknown>().scaleExtent([0.5, 40]).clickDistance(5), []);
  const selection = select(picture.current as SVGSVGElement);
  useLayoutEffect(() => {
    const element = picture.current as SVGSVGElement;
    behavior.on('zoom', (event: D3ZoomEvent<SVGSVGElement, unknown>) => setTransform(event.transform));
    // One finger scrolls the page, and two move the picture.
    behavior.filter((event: MouseEvent | TouchEvent) =>
      'touches' in event ? event.touches.length > 1 : event.button === 0,
    );
    select(element).call(behavior).on('dblclick.zoom', null);
    const measure = (): void => setSize({ width: element.clientWidth, height: element.clientHeight });
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return {
    ...size,
    transform,
    zoomBy: (factor) => behavior.scaleBy(selection, factor),
    panBy: (dx, dy) => behavior.translateBy(selection, dx / transform.k, dy / transform.k),
    reset: () => behavior.transform(selection, zoomIdentity),
  };
}
