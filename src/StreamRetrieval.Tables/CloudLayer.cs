using System.Collections.Concurrent;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;

namespace StreamRetrieval.Tables;

/// <summary>The cloud at one size node of the tables, at one wavelength, ready to be solved for a ladder of optical depths.</summary>
internal sealed class CloudLayer
{
    public const int Rungs = 12;

    private const double ThinnestDepth = 1.0 / 16;

    private static readonly ConcurrentDictionary<(Particles, int), double> VisibleExtinction = new();

    private readonly DoublingSolver solver;
    private readonly double firstDepth;

    /// <param name="fromGround">Whether it is for a spectrometer. Optical depth is then twice the projected area, and not that of visible light.</param>
    public CloudLayer(Particles particles, int size, double wavelengthUm, double kelvin = CloudGrid.DropKelvin, bool fromGround = false)
    {
        var optics = fromGround && particles == Particles.Ice
            ? CloudOptics.LongwaveIce(CloudGrid.DiameterUm(particles, size), wavelengthUm)
            : Optics(particles, size, wavelengthUm, kelvin);
        var visible = fromGround ? 2 : VisibleExtinction.GetOrAdd((particles, size), _ => Optics(particles, size, CloudOptics.VisibleUm, kelvin).Extinction);
        solver = new DoublingSolver(Math.Min(optics.Albedo, 0.999999), optics.Asymmetry, CloudGrid.ZenithDegrees.Select(degrees => double.CosPi(degrees / 180)));
        firstDepth = ThinnestDepth * optics.Extinction / visible;
    }

    /// <summary>The visible optical depth of a rung.</summary>
    public static double Depth(int rung) => ThinnestDepth * (1 << rung);

    public static double Thickness(int rung, double halfDepth) => Depth(rung) / (Depth(rung) + halfDepth);

    public LayerResponse[][] Responses() => solver.Responses(firstDepth, Rungs);

    public Func<(int Rung, int View, int Sun, double AzimuthDegrees), double> Reflectances() => solver.Reflectances(firstDepth, Rungs);

    /// <summary>Lays out [size][row][term] as the product reads it: [row][term][size].</summary>
    public static float[] SizeLast(IReadOnlyList<float[][]> bySize) => [..
        from row in Enumerable.Range(0, bySize[0].Length)
        from term in Enumerable.Range(0, bySize[0][0].Length)
        from size in bySize
        select size[row][term]];

    private static Efficiencies Optics(Particles particles, int size, double wavelengthUm, double kelvin) => particles switch
    {
        Particles.Drops => CloudOptics.Drops(CloudGrid.DiameterUm(particles, size), wavelengthUm, kelvin),
        Particles.Ice => CloudOptics.Ice(CloudGrid.DiameterUm(particles, size), wavelengthUm),
        _ => Efficiencies.Mix([(1, Optics(Particles.Drops, size, wavelengthUm, kelvin)), (1, Optics(Particles.Ice, size, wavelengthUm, kelvin))]),
    };
}
