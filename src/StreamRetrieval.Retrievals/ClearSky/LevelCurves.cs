using System.Runtime.CompilerServices;
using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Gas;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>A place among the <see cref="CloudLevels"/>, on their 32 nodes and on the 16 that serve for corrections.</summary>
internal readonly struct Altitude<T>
    where T : unmanaged, ILanes<T>
{
    public readonly Position<T> Fine, Coarse;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Altitude(T level) => (Fine, Coarse) = (new(level), new(level * 0.5f));
}

/// <summary>What a cloud at each of the <see cref="CloudLevels"/> does to one band's radiance at the top of the atmosphere.</summary>
internal struct LevelCurves
{
    /// <summary>The radiance of a black cloud.</summary>
    public Curve32 Opaque;

    public Curve16 OpaqueByMoisture;

    /// <summary>The relative growth of <see cref="Opaque"/> when cloud and air are 1 K warmer.</summary>
    public Curve16 OpaqueGrowth;

    /// <summary>The share of <see cref="Opaque"/> that a perfect mirror would lose, because it shows the colder sky.</summary>
    public Curve16 MirrorLoss;

    /// <summary>The share of <see cref="Opaque"/> that a black cloud adds to the radiance of a perfectly reflecting ground under it.</summary>
    public Curve16 GroundGain;

    /// <summary>From the level to space.</summary>
    public Curve16 Transmittance;

    /// <param name="channel">The band's place among the paths.</param>
    /// <param name="moister">The paths when the logarithm of the water vapour is greater by a step.</param>
    public LevelCurves(Planck planck, int channel, CloudLevels levels, GasPaths paths, (GasPaths Paths, float Step) moister)
    {
        var toGround = paths.Ground(channel).Transmittance;
        for (var level = 0; level < Curve32.Nodes; level++)
        {
            var (kelvin, above) = (levels.TemperatureK.Value[level], paths.At(channel, levels.InColumn[level]));
            var black = planck.Radiance(kelvin);
            var opaque = Opaque.Value[level] = above.Radiance(black, 1);
            if (level % 2 == 0)
            {
                var (node, share) = (level / 2, toGround / above.Transmittance);
                Transmittance.Value[node] = above.Transmittance;
                MirrorLoss.Value[node] = above.Transmittance * (black - above.Sky) / opaque;
                GroundGain.Value[node] = MirrorLoss.Value[node] * share * share * MathF.Sqrt(share) is > 1e-5f and var gain ? gain : 0;
                OpaqueByMoisture.Value[node] = (moister.Paths.At(channel, levels.InColumn[level]).Radiance(black, 1) - opaque) / moister.Step;
                OpaqueGrowth.Value[node] = (above.EmissionPerKelvin + above.Transmittance * planck.Slope(kelvin, black)) / opaque;
            }
        }

        (Opaque, Transmittance, MirrorLoss) = (new(Opaque.Value), new(Transmittance.Value), new(MirrorLoss.Value));
        (GroundGain, OpaqueByMoisture, OpaqueGrowth) = (new(GroundGain.Value), new(OpaqueByMoisture.Value), new(OpaqueGrowth.Value));
    }

    /// <summary>exp(x) to second order: how a radiance grows with temperature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Grown<T>(T x)
        where T : unmanaged, ILanes<T> => T.Fma(T.Fma(x, 0.5f, 1f), x, 1f);

    /// <summary><see cref="Black{T}"/> for one pixel.</summary>
    public readonly float Black(float level, float airK, float moisture)
    {
        var growth = OpaqueGrowth.At(level / 2) * airK;
        return (Opaque.At(level) + OpaqueByMoisture.At(level / 2) * moisture) * (1 + growth * (1 + growth / 2));
    }

    /// <summary>The radiance of a black cloud at a level, in air that departs from the patch's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Black<T>(in Altitude<T> level, T airK, T moisture)
        where T : unmanaged, ILanes<T> => T.Fma(OpaqueByMoisture.At(level.Coarse), moisture, Opaque.At(level.Fine)) * Grown(OpaqueGrowth.At(level.Coarse) * airK);
}
