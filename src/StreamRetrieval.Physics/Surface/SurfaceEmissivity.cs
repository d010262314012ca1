using System.Collections.Concurrent;
using System.Numerics;
using StreamRetrieval.Physics.Optics;

namespace StreamRetrieval.Physics.Surface;

/// <summary>A surface's emissivity in one band, and its uncertainty.</summary>
/// <param name="SharedSd">The part that moves with the other bands: how dry the land is, how rough the sea.</param>
/// <param name="OwnSd">The part that does not.</param>
internal readonly record struct SurfaceEmissivity(float Mean, float SharedSd, float OwnSd)
{
    // Round figures that span forest, snow, dry grass and soil. Anything dry lowers 3.7 µm; only quartz also lowers 8.5 µm, to under 0.8.
    private static readonly float[] LandUm = [3.7f, 4.1f, 6.5f, 7.4f, 8.2f, 8.8f, 9.7f, 10.4f, 11.1f, 12.2f, 14];
    private static readonly float[] LandMean = [0.9f, 0.905f, 0.975f, 0.975f, 0.935f, 0.93f, 0.945f, 0.963f, 0.971f, 0.977f, 0.975f];
    private static readonly float[] LandShared = [0.075f, 0.07f, 0.008f, 0.008f, 0.038f, 0.04f, 0.03f, 0.015f, 0.01f, 0.006f, 0.005f];
    private static readonly float[] LandOwn = [0.015f, 0.015f, 0.01f, 0.01f, 0.04f, 0.04f, 0.03f, 0.009f, 0.005f, 0.007f, 0.008f];

    /// <summary>There are only as many keys as bands.</summary>
    private static readonly ConcurrentDictionary<float, Complex> SeaIndices = new();

    public static SurfaceEmissivity Land(float wavelengthUm)
    {
        var at = Interpolation.Bracket(LandUm, wavelengthUm);
        return new(Interpolation.At(LandMean, at), Interpolation.At(LandShared, at), Interpolation.At(LandOwn, at));
    }

    /// <summary>Fresnel's law for water. Waves undo part of the fall towards the horizon, by an amount that hangs on the unknown wind.</summary>
    public static SurfaceEmissivity Sea(float wavelengthUm, float cosZenith)
    {
        var index = SeaIndices.GetOrAdd(wavelengthUm, um => RefractiveIndex.Water(um, 298));
        var overhead = (float)Fresnel.Reflectance(index, 1);
        var fall = (float)Fresnel.Reflectance(index, Math.Max(cosZenith, 0.25)) - overhead;
        return new(1 - overhead - 0.6f * fall, 0.5f * fall + 0.001f, 0.002f);
    }
}
