using System.Diagnostics.CodeAnalysis;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Imager;

/// <summary>Cuts strips of whole lines into blocks that fit a message.</summary>
internal static class Strip
{
    public const int Lines = ClearPixels.CellLines;

    /// <summary>With 13 bands, a block of this width is about 750 kB.</summary>
    public const int MostColumns = 512;

    /// <summary>A list of pixels that are not neighbours is cut after this many.</summary>
    private const int MostListed = 2048;

    /// <summary>Cuts whole lines into strips, and those across. Blocks that show only space are left out.</summary>
    public static IEnumerable<ScanBlock> Split(ScanBlock whole, int mostColumns = MostColumns)
    {
        var (place, mostLines) = (whole.Place, whole.Place.Columns == 1 && !whole.Place.IsImage ? MostListed : Lines);
        for (var top = 0; top < place.Lines; top += mostLines)
        {
            for (var left = 0; left < place.Columns; left += mostColumns)
            {
                if (Part(whole, top, left, Math.Min(mostLines, place.Lines - top), Math.Min(mostColumns, place.Columns - left)) is { } block)
                {
                    yield return block;
                }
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

    private static ScanBlock? Part(ScanBlock whole, int top, int left, int lines, int width)
    {
        var (place, at, latitude) = (whole.Place, whole.Geometry, Cut(whole.Geometry.Latitude));
        return Array.TrueForAll(latitude, float.IsNaN) ? null : whole with
        {
            Place = place with { FirstLine = place.FirstLine + top, FirstColumn = place.FirstColumn + left, Lines = lines, Columns = width },
            UnixMilliseconds = Cut(whole.UnixMilliseconds),
            Geometry = new(latitude, Cut(at.Longitude), Cut(at.ViewZenith), Cut(at.SolarZenith), Cut(at.RelativeAzimuth)),
            BrightnessK = whole.BrightnessK.ToDictionary(band => band.Key, band => Cut(band.Value)),
            Reflectance = whole.Reflectance.ToDictionary(band => band.Key, band => Cut(band.Value)),
            Suspect = Cut(whole.Suspect),
            Surface = Cut(whole.Surface),
            SkinK = Cut(whole.SkinK),
            Frozen = Cut(whole.Frozen),
            ProfileOfPixel = Cut(whole.ProfileOfPixel),
        };

        [return: NotNullIfNotNull(nameof(all))]
        TValue[]? Cut<TValue>(TValue[]? all)
        {
            if (all is null || lines * width == all.Length)
            {
                return all;
            }

            var part = GC.AllocateUninitializedArray<TValue>(lines * width);
            for (var line = 0; line < lines; line++)
            {
                Array.Copy(all, (top + line) * whole.Place.Columns + left, part, line * width, width);
            }

            return part;
        }
    }
}
