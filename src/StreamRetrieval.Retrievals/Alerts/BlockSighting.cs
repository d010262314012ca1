using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Alerts;

/// <summary>One block's supercooled pixels, summed by cell of the image and by watched region.</summary>
internal sealed record BlockSighting(BlockPlace Place, DateTime Time, Dictionary<(int Row, int Column), SupercooledTally> Cells, SupercooledTally[] Regions)
{
    /// <summary>Areas are made of cells this many pixels across, so that single pixels neither make nor break one.</summary>
    public const int CellPixels = 4;

    public static BlockSighting Of(ImagerProduct product, AlertRules rules, IReadOnlyList<WatchedRegion> regions)
    {
        var (place, geometry, best) = (product.Block.Place, product.Block.Geometry, product.Best);
        var (chance, kelvin, height, water) = (best[Quantities.SupercooledProbability], best[Quantities.Temperature], best[Quantities.Height], best[Quantities.LiquidWaterPath]);
        var sighting = new BlockSighting(place, product.Block.Measured!.Value, [], [.. regions.Select(_ => new SupercooledTally())]);
        for (var row = 0; row < chance.Length; row++)
        {
            var (pixel, isSupercooled) = (product.Pixel[row], chance[row] >= rules.PixelProbability && float.IsFinite(kelvin[row]));
            var at = new LonLat(geometry.Longitude[pixel], geometry.Latitude[pixel]);
            var areaKm2 = isSupercooled && place.IsImage ? PixelAreaKm2(geometry, place, pixel) : 0;
            for (var region = 0; region < regions.Count; region++)
            {
                if (!float.IsNaN(chance[row]) && regions[region].Contains(at.Longitude, at.Latitude))
                {
                    sighting.Regions[region].Seen++;
                    Count(sighting.Regions[region]);
                }
            }

            if (isSupercooled && place.IsImage)
            {
                var cell = ((place.FirstLine + pixel / place.Columns) / CellPixels, (place.FirstColumn + pixel % place.Columns) / CellPixels);
                Count(sighting.Cells.TryGetValue(cell, out var tally) ? tally : sighting.Cells[cell] = new());
            }

            void Count(SupercooledTally into)
            {
                if (isSupercooled)
                {
                    into.Add(at, areaKm2, chance[row], kelvin[row], height[row], water[row]);
                }
            }
        }

        return sighting;
    }

    // The parallelogram of the steps to the next column and the next line. In a block of one line the pixel is taken as square.
    private static double PixelAreaKm2(PixelGeometry geometry, BlockPlace place, int pixel)
    {
        var across = Step(place.Columns == 1 ? pixel : pixel % place.Columns > 0 ? pixel - 1 : pixel + 1);
        var down = place.Lines == 1 ? (East: -across.North, North: across.East) : Step(pixel >= place.Columns ? pixel - place.Columns : pixel + place.Columns);
        return Math.Abs(across.East * down.North - across.North * down.East) is >= 0 and var area ? area : 0;

        (double East, double North) Step(int to) => (
            Math.IEEERemainder(geometry.Longitude[to] - geometry.Longitude[pixel], 360) * double.CosPi(geometry.Latitude[pixel] / 180) * WatchedRegion.KmPerDegree,
            (geometry.Latitude[to] - geometry.Latitude[pixel]) * WatchedRegion.KmPerDegree);
    }
}
