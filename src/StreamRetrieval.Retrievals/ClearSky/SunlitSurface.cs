using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>How bright a clear pixel is expected to be by day: ground, air and sun glint together.</summary>
internal static class SunlitSurface
{
    /// <summary>Below this cosine (about 84°) shadows and the Earth's curve make a reflectance meaningless.</summary>
    public const float LowestSun = 0.1f;

    /// <summary>Water's Fresnel reflectance in the visible.</summary>
    private const float WaterReflectance = 0.021f;

    /// <summary>The mean square slope of the sea in a wind of 7 m/s, by the law of Cox and Munk.</summary>
    private const float SlopeVariance = 0.003f + 0.00512f * 7;

    public static void Set<T>(PatchedBlock patched, PixelLanes<T> pixels, int slot, T cosView, T azimuth)
        where T : unmanaged, ILanes<T>
    {
        T land = pixels[Field.Land], cosSun = T.Max(pixels[Field.CosSun], LowestSun);
        var cosAzimuth = CosDegrees(T.Select((azimuth >= 0f) & (azimuth <= 180f), azimuth, 90f));
        var cosScattering = T.Sqrt(T.Max((1f - cosSun * cosSun) * (1f - cosView * cosView), 0f)) * cosAzimuth - cosSun * cosView;
        var glint = Glint(cosSun, cosView, cosScattering) * (1f - land) * Ramp(pixels[Field.CosSun], 0, LowestSun);
        pixels.Store(Field.Glint, slot, glint);
        patched.Flag(slot, glint * WaterReflectance > 0.02f, Quality.SunGlint);
        if (patched.Reflective is not { WavelengthUm: var um })
        {
            return;
        }

        // Vegetation is dark in the red and bright in the near infrared. Ozone absorbs only in the red.
        var (landAlbedo, landSd, ozoneDepth) = um < 0.75f ? (0.14f, 0.09f, 0.026f) : (0.25f, 0.1f, 0f);
        var airMass = 1f / cosSun + 1f / cosView;
        var rayleighDepth = 0.0087f * MathF.Pow(um, -4.05f);
        var rayleigh = 0.1875f * (1f + Square(cosScattering)) * (1f - Exp(-rayleighDepth * airMass)) / (cosSun + cosView);

        // A surface near freezing may or may not be white. One that is said to be may still have trees or leads.
        var snow = 0.5f * Ramp(pixels[Field.SkinK] - 0.5f * pixels[Field.SkinSd], 272, 266);
        snow = T.Select(pixels[Field.Frozen] > 0.5f, 0.7f, T.Select(pixels[Field.Frozen] < 0.5f, 0.4f * snow, snow));
        var bare = Lerp(0.02f, landAlbedo, land) + glint * WaterReflectance;
        var bareVariance = Square(Lerp<T>(0.02f, landSd, land)) + land * (1f - land) * (landAlbedo * landAlbedo) + Square(glint * WaterReflectance);
        pixels.Store(Field.Albedo, slot, T.Min(Lerp(bare, 0.8f, snow) + rayleigh, 0.9f));
        pixels.Store(Field.AlbedoSd, slot, T.Sqrt(bareVariance + snow * (1f - snow) * 0.5f + Square(0.25f * rayleigh)));

        var measured = pixels[Field.Reflectance];
        var usable = (measured > -0.05f) & (measured < 5f) & (pixels[Field.CosSun] > LowestSun);
        pixels.Store(Field.Reflectance, slot, T.Select(usable, measured * Exp(ozoneDepth * airMass), float.NaN));
    }

    // The share of the facets that are tilted so as to mirror the sun into the view.
    private static T Glint<T>(T cosSun, T cosView, T cosScattering)
        where T : unmanaged, ILanes<T>
    {
        var cosTilt2 = T.Min(Square(cosSun + cosView) / T.Max(2f - 2f * cosScattering, 1e-4f), 1f);
        return Exp((1f - 1f / cosTilt2) / SlopeVariance) / (4 * SlopeVariance * cosSun * cosView * Square(cosTilt2));
    }
}
