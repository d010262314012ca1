using StreamRetrieval.Physics.Geometry;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>Fills a line's geometry from that of every so many of its pixels.</summary>
/// <param name="First">The pixel of the first tie point.</param>
internal sealed record TiePoints(int First, int Step, int Count)
{
    /// <summary>Positions go by cubics through points in space, so neither pole nor date line matters. Angles go by straight lines, as they have a kink at nadir.</summary>
    /// <param name="rows">Where two rows of tie points start in <paramref name="ties"/>, and how far the line lies from the first towards the second.</param>
    public void Fill(PixelGeometry ties, (int From, int To, double Share) rows, PixelGeometry into, int start, int columns)
    {
        var places = Array.ConvertAll([0, 1, 2], axis => Blend(tie => Direction(ties.Latitude[tie], ties.Longitude[tie], axis)));
        (double[] Ties, float[] Into)[] angles = [(Blend(tie => ties.ViewZenith[tie]), into.ViewZenith), (Blend(tie => ties.SolarZenith[tie]), into.SolarZenith), (Blend(tie => ties.RelativeAzimuth[tie]), into.RelativeAzimuth)];
        for (var column = 0; column < columns; column++)
        {
            var at = (double)(column - First) / Step;
            var (x, y, z, below) = (Cubic(places[0], at), Cubic(places[1], at), Cubic(places[2], at), Math.Clamp((int)at, 0, Count - 2));
            (into.Latitude[start + column], into.Longitude[start + column]) = ((float)(180 * double.Atan2Pi(z, Math.Sqrt(x * x + y * y))), (float)(180 * double.Atan2Pi(y, x)));
            foreach (var (tied, angle) in angles)
            {
                angle[start + column] = (float)Math.Clamp(double.Lerp(tied[below], tied[below + 1], at - below), 0, 180);
            }
        }

        double[] Blend(Func<int, double> ofTie) => [.. Enumerable.Range(0, Count).Select(tie => double.Lerp(ofTie(rows.From + tie), ofTie(rows.To + tie), rows.Share))];
    }

    private static double Direction(double north, double east, int axis) => Math.Abs(north) > 90 ? double.NaN
        : axis == 2 ? double.SinPi(north / 180) : double.CosPi(north / 180) * double.CosPi(east / 180 - axis / 2.0);

    private static double Cubic(double[] values, double at)
    {
        var first = Math.Clamp((int)at - 1, 0, values.Length - 4);
        var t = at - first;
        return (t - 1) * (t - 2) * (t * values[first + 3] - (t - 3) * values[first]) / 6 + t * (t - 3) * ((t - 2) * values[first + 1] - (t - 1) * values[first + 2]) / 2;
    }
}
