namespace StreamRetrieval.Physics.Gas;

/// <summary>What the air does to one channel along one line of sight, at each level from space down to the ground.</summary>
internal sealed class GasPath
{
    /// <summary>The secant that stands for all the directions of the sky.</summary>
    private const float Diffusivity = 1.66f;

    public GasPath(Planck planck, float[] levelK, float[] slantDepths, float secant)
    {
        var levels = slantDepths.Length + 1;
        (Transmittance, Emission, EmissionPerKelvin, Sky) = (new float[levels], new float[levels], new float[levels], new float[levels]);
        Transmittance[0] = 1;
        for (var k = 0; k < slantDepths.Length; k++)
        {
            var kelvin = GasPredictors.Mean(levelK, k);
            var source = planck.Radiance(kelvin);
            Transmittance[k + 1] = Math.Max(Transmittance[k] * MathF.Exp(-slantDepths[k]), 1e-7f);
            var weight = Transmittance[k] - Transmittance[k + 1];
            Emission[k + 1] = Emission[k] + source * weight;
            EmissionPerKelvin[k + 1] = EmissionPerKelvin[k] + planck.Slope(kelvin, source) * weight;
            Sky[k + 1] = source + (Sky[k] - source) * MathF.Exp(-slantDepths[k] * Diffusivity / secant);
        }
    }

    /// <summary>From the level to space.</summary>
    public float[] Transmittance { get; }

    /// <summary>What the air above the level sends to space.</summary>
    public float[] Emission { get; }

    /// <summary>How <see cref="Emission"/> grows when all the air is 1 K warmer.</summary>
    public float[] EmissionPerKelvin { get; }

    /// <summary>What the air above sends down to the level. Approximate: band-averaged depths hold only for paths that end in space.</summary>
    public float[] Sky { get; }

    /// <summary>The clear-sky radiance at the top of the atmosphere, over a ground whose black-body radiance is given.</summary>
    public float Radiance(float groundRadiance, float emissivity)
        => Emission[^1] + Transmittance[^1] * (emissivity * groundRadiance + (1 - emissivity) * Sky[^1]);
}
