using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>One cloud for each lane, ready to be looked up in the tables of any band.</summary>
internal struct CloudSlab<T>
    where T : unmanaged, ILanes<T>
{
    public Altitude<T> Level;
    public Position<T> Size;
    public T Depth, Kelvin;

    private T thickness, thinness, warmth;

    public void Set(CloudLevels levels, T level, T logDepth, T size, T airK)
    {
        Level = new(level);
        Size = new(size);
        Depth = LaneMath.Exp(logDepth);
        Kelvin = levels.TemperatureK.At(Level.Fine) + airK;
        thickness = Depth / (Depth + CloudGrid.ThermalHalfDepth);
        thinness = 1f - thickness;
        warmth = LaneMath.Clamp<T>(Kelvin, 238f, 295f) - CloudGrid.DropKelvin;
    }

    /// <summary>Sets transmissivity and reflectivity in bands that need only the tables' lower terms.</summary>
    public readonly void Longwave(Span<BandLanes<T>> bands)
    {
        foreach (ref var band in bands)
        {
            var sum = new Sloped<T>(in band.Cloud.Attenuation[1], Size);
            sum.Horner(in band.Cloud.Attenuation[0], Size, thickness);
            Transmissivity(sum, in band.Cloud, out band.Through);
            sum = new Sloped<T>(in band.Cloud.Reflection[1], Size);
            sum.Horner(in band.Cloud.Reflection[0], Size, thickness);
            band.Back = FromZero(sum, thickness, Supercooling(in band.Cloud));
        }
    }

    public readonly void Shortwave(Span<BandLanes<T>> bands)
    {
        foreach (ref var band in bands)
        {
            AnyBand(in band.Cloud, out band.Through, out band.Back);
        }
    }

    /// <summary>Transmissivity and reflectivity in any band.</summary>
    public readonly void AnyBand(in ThermalCloud table, out Optic<T> through, out Optic<T> back)
    {
        Transmissivity(Sloped<T>.Polynomial(table.Attenuation, Size, thickness), in table, out through);
        back = FromZero(Sloped<T>.Polynomial(table.Reflection, Size, thickness), thickness, Supercooling(in table));
    }

    /// <summary>The reflectance for sunlight near 3.9 µm. It changes with temperature as the band's thermal reflectivity does.</summary>
    public readonly Optic<T> Reflectance(SolarCloud sunlit, in ThermalCloud table)
        => FromZero(Sloped<T>.Polynomial(sunlit.Reflection, Size, thickness), thickness, Supercooling(in table));

    /// <summary>The share of that sunlight which does not get down and up again.</summary>
    public readonly Optic<T> Shade(SolarCloud sunlit) => FromZero(Sloped<T>.Polynomial(sunlit.Shade, Size, thickness), thickness, 1f);

    /// <summary>A quantity that is tabulated as its ratio to the thickness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Optic<T> FromZero(Sloped<T> ratio, T thickness, T factor)
    {
        factor *= thickness;
        return new() { Value = factor * ratio.Value, ByDepth = factor * (1f - thickness) * T.Fma(ratio.ByThickness, thickness, ratio.Value), BySize = factor * ratio.BySize };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Transmissivity(Sloped<T> attenuation, in ThermalCloud table, out Optic<T> through)
    {
        var path = -Depth * T.Fma(table.AttenuationPerKelvin.At(Size), warmth, 1f);

        // Nothing is seen through a cloud that passes a millionth, and smaller numbers would soon be denormal.
        through.Value = LaneMath.Exp(T.Max(path * attenuation.Value, -14f));
        var change = through.Value * path;
        through.ByDepth = change * T.Fma(attenuation.ByThickness, thickness * thinness, attenuation.Value);
        through.BySize = change * attenuation.BySize;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T Supercooling(in ThermalCloud table) => T.Fma(table.ReflectionPerKelvin.At(Size), warmth, 1f);
}
