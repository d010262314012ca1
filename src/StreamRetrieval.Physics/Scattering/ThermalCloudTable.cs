using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Physics.Scattering;

/// <summary>A cloud's transmissivity and reflectivity in one band at one view angle. Its emissivity is the rest.</summary>
/// <remarks>With τ the visible optical depth and u the thickness, T = exp(-τ Attenuation(u)) and R = u Reflection(u).</remarks>
internal struct ThermalCloud
{
    public const int Terms = 4;

    /// <summary>Beyond 5 µm clouds scatter so little that the upper terms are zero, and need not be read.</summary>
    public const int LongwaveTerms = 2;

    /// <summary>The floats of one table row: both polynomials, then both temperature corrections, each at every size.</summary>
    public const int RowLength = (2 * Terms + 2) * CloudGrid.Sizes;

    public Polynomial Attenuation, Reflection;

    /// <summary>The relative change for each kelvin above <see cref="CloudGrid.DropKelvin"/>. Zero for ice.</summary>
    public Curve16 AttenuationPerKelvin, ReflectionPerKelvin;

    public ThermalCloud(ReadOnlySpan<float> row)
    {
        CloudGrid.Fill(Attenuation, row);
        CloudGrid.Fill(Reflection, row[(Terms * CloudGrid.Sizes)..]);
        AttenuationPerKelvin = new Curve16(row[(2 * Terms * CloudGrid.Sizes)..]);
        ReflectionPerKelvin = new Curve16(row[((2 * Terms + 1) * CloudGrid.Sizes)..]);
    }

    [InlineArray(Terms)]
    internal struct Polynomial
    {
        private Curve16 first;
    }
}

/// <summary>One sensor's <see cref="ThermalCloud"/> rows, for each band, kind of particle and zenith angle.</summary>
internal sealed class ThermalCloudTable(Dictionary<string, float[]> tables)
{
    private static readonly float[] NegatedCosines = Array.ConvertAll(CloudGrid.ZenithDegrees, degrees => -float.CosPi(degrees / 180));

    private readonly ConcurrentDictionary<(string, Particles, float), StrongBox<ThermalCloud>> cache = new();

    public static string Key(Channel channel, Particles particles) => $"{channel.Band}/{particles}";

    /// <param name="secant">One of a few fixed values, as each answer is kept.</param>
    public StrongBox<ThermalCloud> At(Channel channel, Particles particles, float secant) => cache.GetOrAdd((channel.Band, particles, secant), _ =>
    {
        var table = tables[Key(channel, particles)];
        var (angle, fraction) = Interpolation.Bracket(NegatedCosines, -1 / secant);
        Span<float> row = stackalloc float[ThermalCloud.RowLength];
        CloudGrid.Accumulate(row, table, angle, 1 - fraction);
        CloudGrid.Accumulate(row, table, angle + 1, fraction);

        // The attenuation is stored for a vertical path, where it hardly depends on the angle.
        foreach (ref var coefficient in row[..(ThermalCloud.Terms * CloudGrid.Sizes)])
        {
            coefficient *= secant;
        }

        return new(new ThermalCloud(row));
    });
}
