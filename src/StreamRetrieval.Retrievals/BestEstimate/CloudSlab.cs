using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>A property of a cloud, with its derivatives by the logarithm of the optical depth and by the size node.</summary>
internal struct Optic<T>
    where T : unmanaged, ILanes<T>
{
    public T Value, ByDepth, BySize;
}

/// <summary>One cloud for each lane, ready to be looked up in the tables of any band.</summary>
internal readonly struct CloudSlab<T>
    where T : unmanaged, ILanes<T>
{
    public readonly Position<T> Level, Size;
    public readonly T Depth, Kelvin;

    private readonly T thickness, warmth;

    public CloudSlab(CloudLevels levels, T level, T logDepth, T size, T airK)
    {
        (Level, Size, Depth) = (new(level), new(size), LaneMath.Exp(logDepth));
        Kelvin = levels.TemperatureK.At(Level) + airK;
        thickness = Depth / (Depth + CloudGrid.ThermalHalfDepth);
        warmth = LaneMath.Clamp<T>(Kelvin, 238f, 295f) - CloudGrid.DropKelvin;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Optic<T> Transmissivity(ThermalCloud table)
    {
        var attenuation = Cubic(in table.Attenuation);
        var path = -Depth * T.Fma(table.AttenuationPerKelvin.At(Size), warmth, 1f);
        var value = LaneMath.Exp(path * attenuation.Value);
        var change = value * path;
        return new() { Value = value, ByDepth = change * T.Fma(attenuation.ByThickness, thickness * (1f - thickness), attenuation.Value), BySize = change * attenuation.BySize };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Optic<T> Reflectivity(ThermalCloud table) => FromZero(Cubic(in table.Reflection), thickness, Supercooling(table));

    /// <summary>The reflectance for sunlight near 3.9 µm. It changes with temperature as the band's thermal reflectivity does.</summary>
    public Optic<T> Reflectance(SolarCloud sunlit, ThermalCloud table) => FromZero(Sloped<T>.Polynomial(sunlit.Reflection, Size, thickness), thickness, Supercooling(table));

    /// <summary>The share of that sunlight which does not get down and up again.</summary>
    public Optic<T> Shade(SolarCloud sunlit) => FromZero(Sloped<T>.Polynomial(sunlit.Shade, Size, thickness), thickness, 1f);

    /// <summary>A quantity that is tabulated as its ratio to the thickness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Optic<T> FromZero(Sloped<T> ratio, T thickness, T factor)
    {
        factor *= thickness;
        return new() { Value = factor * ratio.Value, ByDepth = factor * (1f - thickness) * T.Fma(ratio.ByThickness, thickness, ratio.Value), BySize = factor * ratio.BySize };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Supercooling(ThermalCloud table) => T.Fma(table.ReflectionPerKelvin.At(Size), warmth, 1f);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Sloped<T> Cubic(in ThermalCloud.Polynomial coefficients)
    {
        var sum = new Sloped<T>(in coefficients[3], Size);
        sum.Horner(in coefficients[2], Size, thickness);
        sum.Horner(in coefficients[1], Size, thickness);
        sum.Horner(in coefficients[0], Size, thickness);
        return sum;
    }
}
