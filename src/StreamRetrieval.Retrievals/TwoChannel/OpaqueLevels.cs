using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.TwoChannel;

/// <summary>Where a black cloud would have to be to give the measured window radiance. An inversion gives more than one answer.</summary>
internal static class OpaqueLevels
{
    /// <summary>The lowest and the highest such level in air that cools with height. A pixel warmer than all the air gets the warmest level.</summary>
    public static (T Low, T High) Find<T>(BandAir window, PixelLanes<T> pixels)
        where T : unmanaged, ILanes<T>
    {
        var radiance = window.Planck.Radiance(pixels[Field.WindowK] - pixels[Field.AirK], out _);
        T low = -1f, high = -1f;
        var warmest = 0;
        for (var level = 0; level < CloudLevels.Top; level++)
        {
            var (below, step) = (window.Levels.Opaque.Value[level], window.Levels.Opaque.Step[level]);
            warmest = below > window.Levels.Opaque.Value[warmest] ? level : warmest;
            if (step < 0)
            {
                var share = (radiance - below) * (1 / step);
                var crosses = (share >= 0f) & (share <= (level == CloudLevels.Top - 1 ? float.MaxValue : 1.001f));
                high = T.Select(crosses, T.Min(share, 1f) + level, high);
                low = T.Select(low < 0f, high, low);
            }
        }

        return (T.Select(low < 0f, warmest, low), T.Select(high < 0f, warmest, high));
    }
}
