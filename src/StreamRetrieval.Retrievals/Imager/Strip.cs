using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Imager;

/// <summary>Cuts strips of whole lines into blocks that fit a message.</summary>
internal static class Strip
{
    public const int Lines = ClearPixels.CellLines;

    /// <summary>With 13 bands, a block of this width is about 750 kB.</summary>
    private const int MostColumns = 512;

    /// <summary>Blocks that show only space are left out.</summary>
    public static IEnumerable<ScanBlock> Split(ScanBlock strip, int mostColumns = MostColumns)
    {
        var place = strip.Place;
        for (var left = 0; left < place.Columns; left += mostColumns)
        {
            var (first, width) = (left, Math.Min(mostColumns, place.Columns - left));
            var latitude = Cut(strip.Geometry.Latitude);
            if (latitude.All(float.IsNaN))
            {
                continue;
            }

            yield return strip with
            {
                Place = place with { FirstColumn = place.FirstColumn + left, Columns = width },
                UnixMilliseconds = Cut(strip.UnixMilliseconds),
                Geometry = new(latitude, Cut(strip.Geometry.Longitude), Cut(strip.Geometry.ViewZenith), Cut(strip.Geometry.SolarZenith), Cut(strip.Geometry.RelativeAzimuth)),
                BrightnessK = strip.BrightnessK.ToDictionary(band => band.Key, band => Cut(band.Value)),
                Reflectance = strip.Reflectance.ToDictionary(band => band.Key, band => Cut(band.Value)),
                Suspect = strip.Suspect is null ? null : Cut(strip.Suspect),
                Surface = strip.Surface is null ? null : Cut(strip.Surface),
                SkinK = strip.SkinK is null ? null : Cut(strip.SkinK),
                Frozen = strip.Frozen is null ? null : Cut(strip.Frozen),
                ProfileOfPixel = strip.ProfileOfPixel is null ? null : Cut(strip.ProfileOfPixel),
            };

            TValue[] Cut<TValue>(TValue[] whole)
            {
                if (width == place.Columns)
                {
                    return whole;
                }

                var part = GC.AllocateUninitializedArray<TValue>(place.Lines * width);
                for (var line = 0; line < place.Lines; line++)
                {
                    Array.Copy(whole, line * place.Columns + first, part, line * width, width);
                }

                return part;
            }
        }
    }

    /// <summary>Gives the last of a scene's blocks its end mark.</summary>
    public static IEnumerable<ScanBlock> MarkLast(IEnumerable<ScanBlock> blocks)
    {
        ScanBlock? held = null;
        foreach (var block in blocks)
        {
            if (held is not null)
            {
                yield return held;
            }

            held = block;
        }

        if (held is not null)
        {
            yield return held with { Place = held.Place with { EndsScene = true } };
        }
    }

    /// <summary>Each line's time, for each of its pixels.</summary>
    public static long[] Times(DateTime[] byLine, int columns)
    {
        var times = new long[byLine.Length * columns];
        for (var line = 0; line < byLine.Length; line++)
        {
            times.AsSpan(line * columns, columns).Fill(byLine[line].UnixMilliseconds());
        }

        return times;
    }
}
