using StreamRetrieval.Physics.Optics;

namespace StreamRetrieval.Physics.Scattering;

/// <summary>A uniform layer in the two-stream approximation, as Mitchell et al. (2006) treat scattering.</summary>
internal static class TwoStream
{
    /// <summary>The secant that stands for a whole hemisphere.</summary>
    public const double Diffusivity = 1.66;

    /// <param name="area">The particles' projected area over that of the layer, which is half of the visible optical depth.</param>
    /// <param name="secant">Of the streams. With that of a view, a layer that does not scatter follows Beer's law along it.</param>
    public static LayerResponse Layer(Efficiencies optics, double area, double secant)
    {
        var turned = optics.Scattering * (1 - optics.Asymmetry) / 2;
        var decay = Math.Sqrt(optics.Absorption * (optics.Absorption + 2 * turned));
        var (opaque, direct) = (turned / (optics.Absorption + turned + decay), Math.Exp(-decay * area * secant));
        var bounces = 1 / (1 - opaque * opaque * direct * direct);
        return new((1 - opaque * opaque) * direct * bounces, opaque * (1 - direct * direct) * bounces);
    }
}
