using System.Runtime.CompilerServices;
using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Microwindows;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.Ground;

/// <summary>The unknowns of the sky over a site. Those before <see cref="LogDepth"/> are all that a clear sky has.</summary>
internal enum Overhead
{
    /// <summary>How much warmer all the air is than the sounding.</summary>
    AirK,

    /// <summary>The logarithm of the water vapour over the sounding's.</summary>
    Moisture,

    /// <summary>The instrument's offset, as a share of the radiance of its surroundings.</summary>
    Calibration,
    LogDepth,
    BaseM,
    LogThicknessM,

    /// <summary>Places among the size nodes.</summary>
    DropSize,
    IceSize,

    /// <summary>Of the optical depth.</summary>
    IceShare,

    /// <summary>The relative errors of our ice optics: everywhere, and beside that under 10.5 µm, from 11 to 13 µm, and beyond 16.</summary>
    IceError,
    IceNearError,
    IceSplitError,
    IceFarError,

    /// <summary>The relative error of the crystals' reflectivity, which rests on the asymmetry of spheres.</summary>
    IceReflectionError,
    Count,
}

/// <summary>The zenith radiance under one layer of drops and crystals, with multiple scattering. Each lane holds another trial state.</summary>
/// <remarks>It has the imager's form: black + T (clear - black) + R × mirror gain.</remarks>
internal struct ZenithModel<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T airK, moisture, calibration, depth, baseM, thicknessM, iceShare, thickness, warmth, iceScale, nearScale, splitError, farScale, reflectionScale;
    private readonly Position<T> dropSize, iceSize;
    private readonly bool hasDrops, hasIce;

    /// <summary>Of the last window that was asked for.</summary>
    public T Transmissivity, Emissivity;

    /// <param name="state">A value for each <see cref="Overhead"/>.</param>
    public ZenithModel(SiteAir air, ReadOnlySpan<T> state, bool hasDrops, bool hasIce)
    {
        (this.hasDrops, this.hasIce) = (hasDrops, hasIce);
        (airK, moisture, calibration) = (state[(int)Overhead.AirK], state[(int)Overhead.Moisture], state[(int)Overhead.Calibration]);
        (depth, thicknessM) = (Exp(state[(int)Overhead.LogDepth]), Exp(state[(int)Overhead.LogThicknessM]));
        (baseM, iceShare) = (state[(int)Overhead.BaseM], state[(int)Overhead.IceShare]);
        (dropSize, iceSize) = (new(state[(int)Overhead.DropSize]), new(state[(int)Overhead.IceSize]));
        iceScale = 1f + state[(int)Overhead.IceError];
        (nearScale, farScale) = (iceScale + state[(int)Overhead.IceNearError], iceScale + state[(int)Overhead.IceFarError]);
        (splitError, reflectionScale) = (state[(int)Overhead.IceSplitError], 1f + state[(int)Overhead.IceReflectionError]);
        thickness = depth / (depth + CloudGrid.ThermalHalfDepth);
        Kelvin = air.TemperatureK.At(Emitting(0.5f * depth)) + airK;
        warmth = Clamp<T>(Kelvin, 238f, 295f) - CloudGrid.DropKelvin;
    }

    /// <summary>The temperature at which the cloud radiates at 11 µm.</summary>
    public T Kelvin { get; }

    public T Radiance(Microwindow window, WindowAir air, bool isAeri)
    {
        var radiance = T.Fma(T.Fma(moisture, air.Clear.ByMoistureSquared, air.Clear.ByMoisture), moisture, air.Clear.Value) * LevelCurves.Grown(airK * air.Clear.Growth);
        T lineContrast = 1f;
        (Transmissivity, Emissivity) = (1f, 0f);
        if (hasDrops || hasIce)
        {
            var clear = radiance;
            radiance = Cloudy(window, air, clear);

            // The ringing comes from the lines' contrast with the window, which a cloud fills in.
            lineContrast = Clamp<T>((air.Ambient - radiance) / T.Max(air.Ambient - clear, 0.05f * air.Ambient), 0f, 1f);
        }

        return T.Fma(calibration, air.Ambient, isAeri ? T.Fma(lineContrast, air.LineShapeOffset, radiance) : radiance);
    }

    private T Cloudy(Microwindow window, WindowAir air, T clear)
    {
        // Each phase's table is read at the whole cloud's thickness. Attenuations add, and reflectivities mix in proportion to them.
        T attenuation = 0f, reflection = 0f;
        if (hasDrops)
        {
            Add(in ZenithClouds.Of(window, Particles.Drops), dropSize, 1f - iceShare, 1f, ref attenuation, ref reflection);
        }

        if (hasIce)
        {
            var scale = window.LowCm1 < 625 ? farScale : window.LowCm1 > 950 ? nearScale : T.Fma(splitError, Math.Clamp((930 - window.CentreCm1) / 120, 0, 1.3f), iceScale);
            Add(in ZenithClouds.Of(window, Particles.Ice), iceSize, iceShare * scale, reflectionScale, ref attenuation, ref reflection);
        }

        var (path, reflectivity) = (attenuation * depth, thickness * reflection / attenuation);
        Transmissivity = Exp(-T.Min(path, 20f));
        Emissivity = 1f - Transmissivity - reflectivity;
        var at = Emitting(path);
        var black = T.Fma(T.Fma(moisture, air.BlackByMoistureSquared.At(at), air.BlackByMoisture.At(at)), moisture, air.Black.At(at)) * LevelCurves.Grown(airK * air.BlackGrowth.At(at));
        return T.Fma(reflectivity, air.MirrorGain.At(at), Lerp(black, clear, Transmissivity));
    }

    private readonly void Add(in ThermalCloud table, in Position<T> size, T share, T brightness, ref T attenuation, ref T reflection)
    {
        var own = share * Cubic(in table.Attenuation, size) * T.Fma(table.AttenuationPerKelvin.At(size), warmth, 1f);
        attenuation += own;
        reflection += own * brightness * Cubic(in table.Reflection, size) * T.Fma(table.ReflectionPerKelvin.At(size), warmth, 1f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T Cubic(in ThermalCloud.Polynomial terms, in Position<T> size)
        => T.Fma(T.Fma(T.Fma(terms[3].At(size), thickness, terms[2].At(size)), thickness, terms[1].At(size)), thickness, terms[0].At(size));

    // The mean height from which the cloud's emission comes: halfway up a thin one, and one optical depth into a thick one.
    private readonly Position<T> Emitting(T path)
    {
        var heightM = baseM + thicknessM * (3f + path) / T.Fma(path + 4f, path, 6f);
        return new(T.Min(T.Sqrt(T.Max(heightM, 0f) * (1 / SiteColumn.HighestCloudM)), 1f) * SiteColumn.Top);
    }
}

/// <summary>The embedded tables of clouds seen from straight below, by microwindow.</summary>
internal static class ZenithClouds
{
    private static readonly ThermalCloud[] Tables = Read();

    public static ref readonly ThermalCloud Of(Microwindow window, Particles particles) => ref Tables[2 * window.Index + (int)particles];

    private static ThermalCloud[] Read()
    {
        var tables = TableFile.ReadEmbedded("cloud-microwindows");
        return [.. from window in Microwindow.All from particles in new[] { Particles.Drops, Particles.Ice } select new ThermalCloud(tables[$"{window.Name}/{particles}"])];
    }
}
