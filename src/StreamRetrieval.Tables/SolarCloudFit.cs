using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;

namespace StreamRetrieval.Tables;

/// <summary>Builds the <see cref="SolarCloudTable"/> from the scattering solver.</summary>
internal static class SolarCloudFit
{
    // In the order of SolarCloudTable.Pair.
    private static readonly (int View, int Sun)[] Pairs =
        [.. from view in Enumerable.Range(0, CloudGrid.ZenithDegrees.Length) from sun in Enumerable.Range(0, view + 1) select (view, sun)];

    public static Dictionary<string, float[]> Build()
    {
        double[] wavelengths = [.. CloudGrid.ShortwaveUm, CloudOptics.VisibleUm];
        var tables = new Dictionary<string, float[]>();
        foreach (var (band, wavelengthUm) in wavelengths.Index())
        {
            foreach (var particles in Enum.GetValues<Particles>())
            {
                var sizes = Enumerable.Range(0, CloudGrid.Sizes).AsParallel().AsOrdered().Select(size => Rows(wavelengthUm, particles, size)).ToList();
                tables[$"{band}/{particles}/reflection"] = CloudLayer.SizeLast(sizes.ConvertAll(size => size.Reflection));
                tables[$"{band}/{particles}/shade"] = CloudLayer.SizeLast(sizes.ConvertAll(size => size.Shade));
            }
        }

        return tables;
    }

    private static (float[][] Reflection, float[][] Shade) Rows(double wavelengthUm, Particles particles, int size)
    {
        var layer = new CloudLayer(particles, size, wavelengthUm);
        var (reflectance, responses) = (layer.Reflectances(), layer.Responses());
        var halfDepth = wavelengthUm < 1 ? CloudGrid.VisibleHalfDepth(particles) : CloudGrid.ThermalHalfDepth;
        return (
            [.. from pair in Pairs from azimuth in CloudGrid.AzimuthDegrees select Fit(rung => reflectance((rung, pair.View, pair.Sun, azimuth)))],
            [.. from pair in Pairs select Fit(rung => 1 - responses[rung][pair.View].Transmissivity * responses[rung][pair.Sun].Transmissivity)]);

        // Both quantities start from zero, so a polynomial is fitted to their ratio to the thickness.
        float[] Fit(Func<int, double> quantity) => LeastSquares.Polynomial(SolarCloud.Terms,
            from rung in Enumerable.Range(0, CloudLayer.Rungs)
            let thickness = CloudLayer.Thickness(rung, halfDepth)
            let value = quantity(rung)
            select (thickness, value / thickness, thickness / (value + 0.05)));
    }
}
