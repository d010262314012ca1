using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>What the forward model leaves out, as one standard deviation in each band, independent of the other bands.</summary>
internal static class ModelErrors
{
    /// <summary>Calibration and spectroscopy, in brightness temperature.</summary>
    public const float RadiometryK = 0.1f;

    /// <summary>A real cloud is not all at one temperature, and each band sees to its own depth in it.</summary>
    public const float CloudDepthK = 0.1f, ShortwaveCloudDepthK = 0.5f;

    /// <summary>Relative, of the thermal reflectivity.</summary>
    public const float Reflectivity = 0.1f;

    /// <summary>Relative, of reflected sunlight: the true phase function is not Henyey and Greenstein's, and clouds are not flat.</summary>
    public const float Sunlight = 0.1f, Visible = 0.07f;

    /// <summary>Relative, of a band's optical depth against the other bands'. Shape and size distribution are not known.</summary>
    public static float Depth(Particles particles, BandRole role) => (particles, role) switch
    {
        (Particles.Drops, BandRole.Shortwave) or (not Particles.Drops, BandRole.Window8 or BandRole.WaterVapour) => 0.05f,
        (_, BandRole.Shortwave) => 0.03f,
        _ => 0.02f,
    };

    /// <summary>The gas model was fitted up to a secant of 2.25. Its error grows beyond.</summary>
    public static float SlantFactor(float secant) => 1 + 2 * Math.Max(secant - 2.25f, 0);
}
