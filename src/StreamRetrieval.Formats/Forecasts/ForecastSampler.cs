using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Forecasts;

/// <summary>Gives the pixels of a block their air and their ground from a forecast.</summary>
internal static class ForecastSampler
{
    /// <summary>With more, a block would not fit a message.</summary>
    public const int MostProfiles = 48;

    /// <summary>Each profile costs a run of the gas model, or for a sounder a whole table. So pixels share one, in cells of so many degrees.</summary>
    private const float ImagerCell = 1, SounderCell = 2.5f;

    /// <summary>Null if the forecast covers none of the block. A pixel that it does not cover gets no profile, and what the block has of its own stands.</summary>
    public static ScanBlock? Sample(this Forecast forecast, ScanBlock block)
    {
        var (north, east, kinds) = (block.Geometry.Latitude, block.Geometry.Longitude, new SurfaceKind[block.Count]);
        var located = block.PixelsOnEarth();
        if (located.Where((_, index) => index % 7 == 0).Select(pixel => forecast.At(block.Time(pixel), north[pixel], east[pixel])).FirstOrDefault(found => found is not null) is not { } moment)
        {
            return null;
        }

        var (skinK, frozen) = (block.SkinK?.ToArray() ?? [.. kinds.Select(_ => float.NaN)], new bool?[block.Count]);
        int[] covered = [.. located.Where(pixel => moment.Covers(north[pixel], east[pixel]))];
        LandMask.Classify(Array.ConvertAll(north, Finite), Array.ConvertAll(east, Finite), kinds);
        foreach (var pixel in covered)
        {
            kinds[pixel] = block.Surface?[pixel] ?? kinds[pixel];
            skinK[pixel] = float.IsNaN(skinK[pixel]) ? moment.SkinK(north[pixel], east[pixel], kinds[pixel]) : skinK[pixel];
            frozen[pixel] = moment.IsFrozen(north[pixel], east[pixel], kinds[pixel]);
        }

        // Near a pole a block crosses many cells, so there they are made larger.
        for (var degrees = block.Sensor.IsSounder ? SounderCell : ImagerCell; ; degrees *= 2)
        {
            var cells = covered.ToLookup(pixel => moment.CellOf(north[pixel], east[pixel], kinds[pixel], degrees));
            if (cells.Count <= MostProfiles || degrees > 720)
            {
                var (usable, entries) = (cells.Where(cell => moment.ProfileOf(cell.Key) is not null).ToList(), Array.ConvertAll(kinds, _ => -1));
                usable.Index().ToList().ForEach(cell => cell.Item.ToList().ForEach(pixel => entries[pixel] = cell.Index));
                return block with
                {
                    Profiles = usable.ConvertAll(cell => moment.ProfileOf(cell.Key)!),
                    ProfileOfPixel = entries,
                    IsForecast = true,
                    SkinK = skinK,
                    Frozen = block.Frozen ?? (located.All(pixel => frozen[pixel] is not null) ? Array.ConvertAll(frozen, known => known == true) : null),
                };
            }
        }

        static float Finite(float degrees) => Math.Abs(degrees) <= 360 ? degrees : 0;
    }
}
