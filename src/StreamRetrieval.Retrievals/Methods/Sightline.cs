namespace StreamRetrieval.Retrievals.Methods;

/// <summary>One look at one thin slab of cloud, from above or below: radiance = (1 - ε) clear + ε black. All the papers start from this.</summary>
/// <remarks>A band is an index, and -1 is one that did not come. A level is a place among the heights at which a cloud may lie.</remarks>
internal abstract class Sightline
{
    /// <summary>Outside these, an emissivity says nothing of the optical depth.</summary>
    public const float Faintest = 0.02f, Saturated = 0.99f;

    public abstract float Secant { get; }

    public abstract float WavelengthUm(int band);

    public abstract float Kelvin(double level);

    public abstract float Measured(int band);

    public abstract float Clear(int band);

    /// <summary>The radiance with a black cloud at a level.</summary>
    public abstract float Black(int band, double level);

    /// <summary>The radiance with a perfect mirror there, which shows what lies on the viewer's side.</summary>
    public abstract float Mirror(int band, double level);

    public float Emissivity(int band, double level) => band < 0 ? float.NaN : (Measured(band) - Clear(band)) / (Black(band, level) - Clear(band));

    /// <summary>What a unit of the cloud's reflectivity adds to <see cref="Emissivity"/>.</summary>
    public float MirrorWeight(int band, double level) => (Mirror(band, level) - Clear(band)) / (Black(band, level) - Clear(band));

    /// <summary>-ln(1 - ε), along the line of sight. NaN where the band is faint or saturated.</summary>
    public float Depth(int band, double level) => DepthOf(Emissivity(band, level));

    public static float DepthOf(float emissivity) => emissivity is > Faintest and < Saturated ? -MathF.Log(1 - emissivity) : float.NaN;

    /// <summary>The radiance of a cloud with this emissivity, less the measured one.</summary>
    public double Miss(int band, double level, double emissivity) => double.Lerp(Clear(band), Black(band, level), emissivity) - Measured(band);
}
