using System.Buffers;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Physics.Gas;

/// <summary>What the air above one level does to one channel, along one line of sight.</summary>
/// <param name="Transmittance">From the level to space.</param>
/// <param name="Emission">What that air sends to space.</param>
/// <param name="EmissionPerKelvin">How that grows when all the air is 1 K warmer.</param>
/// <param name="Sky">What it sends down to the level. Approximate: band-averaged depths hold only for paths that end in space.</param>
internal readonly record struct GasAbove(float Transmittance, float Emission, float EmissionPerKelvin, float Sky)
{
    /// <summary>The radiance at the top of the atmosphere, over a surface at this level whose black-body radiance is given.</summary>
    public float Radiance(float black, float emissivity) => Emission + Transmittance * (emissivity * black + (1 - emissivity) * Sky);
}

/// <summary>A <see cref="GasAbove"/> for each channel, at each level from space down to the ground. Its memory is pooled.</summary>
/// <param name="width">The number of channels, padded to whole vectors.</param>
internal sealed class GasPaths(int groundLevel, int width) : IDisposable
{
    private const int Quantities = 4;

    private readonly float[] values = ArrayPool<float>.Shared.Rent((groundLevel + 1) * Quantities * width);

    public GasAbove Ground(int channel) => At(channel, (groundLevel - 1, 1));

    public GasAbove At(int channel, (int Index, float Fraction) level)
    {
        var above = level.Index * Quantities * width + channel;
        return new(Between(above), Between(above + width), Between(above + 2 * width), Between(above + 3 * width));

        float Between(int at) => float.Lerp(values[at], values[at + Quantities * width], level.Fraction);
    }

    /// <summary>Sets one level of a vector of channels.</summary>
    public void Set<T>(int level, int firstChannel, T transmittance, T emission, T emissionPerKelvin, T sky)
        where T : unmanaged, ILanes<T>
    {
        var row = values.AsSpan(level * Quantities * width + firstChannel);
        T.Store(transmittance, row);
        T.Store(emission, row[width..]);
        T.Store(emissionPerKelvin, row[(2 * width)..]);
        T.Store(sky, row[(3 * width)..]);
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(values);
}
