using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>The daytime part of the forward model: sunlight reflected by the cloud, and through it by what lies below.</summary>
internal static class SunlightModel<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The sunlight in a band near 3.9 µm.</summary>
    /// <param name="tables">Null for a clear sky.</param>
    public static void Shortwave(ref BandLanes<T> band, float solarRadiance, in SunBeam<T> sun, SolarCloud? tables, in CloudSlab<T> cloud, T emissivityScore)
    {
        Optic<T> reflectance = default, shade = default;
        T atCloud = 0f;
        if (tables is not null)
        {
            (reflectance, shade) = (cloud.Reflectance(tables, in band.Cloud), cloud.Shade(tables));
            atCloud = sun.DownAndUp(T.Max(band.Levels.Transmittance.At(cloud.Level.Coarse), 1e-6f)) * solarRadiance;
        }

        // Each of these is per unit of the sun's strength.
        var fromBelow = band.SunReaching * (band.Reflectance - band.ReflectanceSharedSd * emissivityScore);
        var unshaded = T.Max(1f - shade.Value, 0f);
        var light = T.Fma(atCloud, reflectance.Value, fromBelow * unshaded);

        var reaching = sun.Strength * band.SunReaching * unshaded;
        band.Sunlight.Value = sun.Strength * light;
        band.Sunlight.ByDepth = sun.Strength * (atCloud * reflectance.ByDepth - fromBelow * shade.ByDepth);
        band.Sunlight.BySize = sun.Strength * (atCloud * reflectance.BySize - fromBelow * shade.BySize);
        band.SunlightByEmissivity = -reaching * band.ReflectanceSharedSd;
        band.SunlightVariance = Square(light * T.Fma(sun.Strength, ModelErrors.Sunlight, sun.Doubt)) + Square(reaching * band.ReflectanceOwnSd);
    }

    /// <summary>The reflectance in the visible, and its derivative by the albedo of what lies below.</summary>
    /// <param name="tables">Null for a clear sky.</param>
    public static Optic<T> Visible(SunlitClouds? tables, in CloudSlab<T> cloud, T albedo, out T byAlbedo)
    {
        if (tables is null)
        {
            byAlbedo = 1f;
            return new() { Value = albedo };
        }

        // The thickness is about the cloud's spherical albedo, which sends light between cloud and ground again and again.
        var thickness = cloud.Depth / (cloud.Depth + CloudGrid.VisibleHalfDepth(tables.Particles));
        var reflectance = CloudSlab<T>.FromZero(Sloped<T>.Polynomial(tables.Visible.Reflection, cloud.Size, thickness), thickness, 1f);
        var shade = CloudSlab<T>.FromZero(Sloped<T>.Polynomial(tables.Visible.Shade, cloud.Size, thickness), thickness, 1f);
        var bounces = 1f / (1f - albedo * thickness);
        var ground = albedo * bounces;
        byAlbedo = T.Max(1f - shade.Value, 0f) * bounces * bounces;
        return new()
        {
            Value = T.Fma(1f - shade.Value, ground, reflectance.Value),
            ByDepth = reflectance.ByDepth - ground * shade.ByDepth + byAlbedo * albedo * albedo * thickness * (1f - thickness),
            BySize = reflectance.BySize - ground * shade.BySize,
        };
    }

    /// <summary>The error of a visible reflectance. As the sun sinks it grows without bound, so the band fades out and leaves no step.</summary>
    /// <remarks>It follows the measurement and not the model, so that it is the same for every hypothesis.</remarks>
    public static T VisibleError(T measured, T cosSun)
        => T.Fma(T.Abs(measured), ModelErrors.Visible, 0.005f) / T.Max(Ramp(cosSun, SunlitSurface.LowestSun, 0.3f), 0.01f);
}
