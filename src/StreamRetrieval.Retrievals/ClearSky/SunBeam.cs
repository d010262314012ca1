using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>The sunlight in the 3.7 to 4.1 µm bands, for one vector of pixels.</summary>
internal readonly struct SunBeam<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The light on a level surface, as a share of an overhead sun's at 1 AU.</summary>
    public readonly T Strength;

    /// <summary>The part of that which cannot be trusted. Near the terminator it is most of it, and both fade to nothing together.</summary>
    public readonly T Doubt;

    private readonly T bothWays;

    public SunBeam(PatchAir air, T cosSun)
    {
        const float Dusk = -0.087f, ShadowedCos = 0.03f;
        Strength = T.Max(cosSun, 0f) / (air.SunDistanceAu * air.SunDistanceAu);
        Doubt = ShadowedCos * LaneMath.Ramp(cosSun, Dusk, 0) * LaneMath.Ramp(cosSun, 0.35f, 0.1f);

        // Lines saturate, so the depth of the sun's path grows more slowly than its length.
        bothWays = 1f + LaneMath.Exp(-0.8f * LaneMath.Log(T.Max(cosSun, 0.05f) * air.Secant));
    }

    /// <summary>The transmittance down from the sun and up again, at a level that has this transmittance along the view.</summary>
    public T DownAndUp(T alongView) => LaneMath.Exp(bothWays * LaneMath.Log(alongView));

    /// <summary>The ground's reflectance. Land scatters what it does not emit; the sea mirrors it, and so shows it only as glint.</summary>
    public static T GroundReflectance(PixelLanes<T> pixels, T emissivity)
        => (1f - emissivity) * LaneMath.Lerp<T>(0.4f, 1f, pixels[Field.Land]) + pixels[Field.Glint] * 0.025f;
}
