using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>A radiance that comes up from under a cloud, or from a clear pixel, with its derivatives.</summary>
internal struct Upwelling<T>
    where T : unmanaged, ILanes<T>
{
    public T Radiance, BySurface, ByMoisture, ByAir, ByEmissivity;
}

/// <summary>The parts of one band's clear-sky radiance, gas + through × (sky + emissivity × contrast), as a pixel is expected to have them.</summary>
internal struct ClearColumn<T>
    where T : unmanaged, ILanes<T>
{
    public T Gas, GasByMoisture, GasByAir, Through, ThroughByMoisture, Sky, Emissivity;

    /// <summary>The black ground's radiance less the sky's, with its first and second derivatives by the skin temperature.</summary>
    public T Contrast, Slope, Curvature;

    /// <summary>The radiance when ground and air depart by this much from what was expected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Depart(T skinK, T emissivity, T airK, T moisture, out Upwelling<T> clear)
    {
        var bend = Curvature * skinK;
        var contrast = T.Fma(T.Fma(bend, 0.5f, Slope), skinK, Contrast);
        var through = T.Max(T.Fma(ThroughByMoisture, moisture, Through), 0f);
        emissivity += Emissivity;
        var ground = T.Fma(emissivity, contrast, Sky);
        clear.Radiance = T.Fma(through, ground, T.Fma(GasByAir, airK, T.Fma(GasByMoisture, moisture, Gas)));
        clear.BySurface = through * emissivity * (Slope + bend);
        clear.ByMoisture = T.Fma(ThroughByMoisture, ground, GasByMoisture);
        clear.ByAir = GasByAir;
        clear.ByEmissivity = through * contrast;
    }
}
