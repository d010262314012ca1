using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Physics.Scattering;

/// <summary>What a cloud does to sunlight in one band, for one position of sun and satellite.</summary>
/// <remarks>With u the thickness, its reflectance over a black ground is u Reflection(u), and 1 - u Shade(u) gets down and up again.</remarks>
internal sealed class SolarCloud
{
    public const int Terms = 6;
    public const int RowLength = Terms * CloudGrid.Sizes;

    public Curve16[] Reflection { get; } = new Curve16[Terms];

    public Curve16[] Shade { get; } = new Curve16[Terms];
}

/// <summary>The <see cref="SolarCloud"/> of any band, from tables for the visible and for four wavelengths near 3.9 µm.</summary>
internal static class SolarCloudTable
{
    private static readonly Dictionary<string, float[]> Tables = TableFile.ReadEmbedded("cloud-solar");

    private static readonly (float[] Reflection, float[] Shade)[][] ByParticles = [.. Enum.GetValues<Particles>().Select(particles => Enumerable
        .Range(0, CloudGrid.ShortwaveUm.Length + 1)
        .Select(band => (Tables[$"{band}/{particles}/reflection"], Tables[$"{band}/{particles}/shade"]))
        .ToArray())];

    /// <summary>Sun and view may change places (reciprocity), so only one of the two orders is stored.</summary>
    public static int Pair(int view, int sun) => Math.Max(view, sun) * (Math.Max(view, sun) + 1) / 2 + Math.Min(view, sun);

    public static void Interpolate(float wavelengthUm, Particles particles, float viewZenith, float solarZenith, float azimuth, SolarCloud into)
    {
        var (view, sun) = (Interpolation.Bracket(CloudGrid.ZenithDegrees, viewZenith), Interpolation.Bracket(CloudGrid.ZenithDegrees, solarZenith));
        var turn = Interpolation.Bracket(CloudGrid.AzimuthDegrees, azimuth);

        // The visible table follows the last shortwave one.
        var band = wavelengthUm < 1 ? (Index: CloudGrid.ShortwaveUm.Length - 1, Fraction: 1f) : Interpolation.Bracket(CloudGrid.ShortwaveUm, wavelengthUm);
        Span<float> reflection = stackalloc float[SolarCloud.RowLength], shade = stackalloc float[SolarCloud.RowLength];
        for (var corner = 0; corner < 8; corner++)
        {
            var (v, s, b) = (corner & 1, corner >> 1 & 1, corner >> 2);
            var weight = Share(view.Fraction, v) * Share(sun.Fraction, s) * Share(band.Fraction, b);
            if (weight == 0)
            {
                continue;
            }

            var (table, pair) = (ByParticles[(int)particles][band.Index + b], Pair(view.Index + v, sun.Index + s));
            var row = pair * CloudGrid.AzimuthDegrees.Length + turn.Index;
            CloudGrid.Accumulate(reflection, table.Reflection, row, weight * (1 - turn.Fraction));
            CloudGrid.Accumulate(reflection, table.Reflection, row + 1, weight * turn.Fraction);
            CloudGrid.Accumulate(shade, table.Shade, pair, weight);
        }

        CloudGrid.Fill(into.Reflection, reflection);
        CloudGrid.Fill(into.Shade, shade);
    }

    private static float Share(float fraction, int side) => side == 0 ? 1 - fraction : fraction;
}
