using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Tables;

/// <summary>Builds a sensor's <see cref="ThermalCloudTable"/> from the scattering solver.</summary>
internal static class ThermalCloudFit
{
    private const double ColdK = 248, WarmK = 285;

    // The temperature corrections are taken where each quantity matters most: at optical depths 1 and 8.
    private const int ThinRung = 4, ThickRung = 7;

    public static Dictionary<string, float[]> Build(Sensor sensor) => (
        from channel in sensor.Channels.AsParallel()
        from particles in Enum.GetValues<Particles>()
        select (ThermalCloudTable.Key(channel, particles), Build(channel.WavelengthUm, particles, channel.Role == BandRole.Shortwave ? ThermalCloud.Terms : ThermalCloud.LongwaveTerms))).ToDictionary();

    public static float[] Build(double wavelengthUm, Particles particles, int terms, bool fromGround = false)
        => CloudLayer.SizeLast([.. Enumerable.Range(0, CloudGrid.Sizes).Select(size => Rows(wavelengthUm, particles, size, terms, fromGround))]);

    private static float[][] Rows(double wavelengthUm, Particles particles, int size, int terms, bool fromGround)
    {
        var usual = new CloudLayer(particles, size, wavelengthUm, fromGround: fromGround).Responses();
        var (cold, warm) = (At(ColdK), At(WarmK));
        return [.. CloudGrid.ZenithDegrees.Select((degrees, angle) => (float[])
        [
            .. Fit(terms, rung => (
                Attenuation(usual[rung][angle]) * double.CosPi(degrees / 180) / CloudLayer.Depth(rung),
                CloudLayer.Depth(rung) * usual[rung][angle].Transmissivity + 1e-3)),
            .. Fit(terms, rung => (usual[rung][angle].Reflectivity / Thickness(rung), Thickness(rung))),
            PerKelvin(ladder => Attenuation(ladder[ThinRung][angle])),
            PerKelvin(ladder => ladder[ThickRung][angle].Reflectivity),
        ])];

        LayerResponse[][] At(double kelvin) => particles == Particles.Ice ? usual : new CloudLayer(particles, size, wavelengthUm, kelvin, fromGround).Responses();
        float PerKelvin(Func<LayerResponse[][], double> of) => (float)(Half)((of(warm) - of(cold)) / of(usual) / (WarmK - ColdK));
    }

    private static double Attenuation(LayerResponse response) => -Math.Log(Math.Max(response.Transmissivity, 1e-300));

    private static double Thickness(int rung) => CloudLayer.Thickness(rung, CloudGrid.ThermalHalfDepth);

    // Each weight turns the error of the fitted quantity into an error of transmissivity or reflectivity.
    private static float[] Fit(int terms, Func<int, (double Value, double Weight)> sample) =>
    [
        .. LeastSquares.Polynomial(terms, Enumerable.Range(0, CloudLayer.Rungs).Select(rung => (Thickness(rung), sample(rung).Value, sample(rung).Weight))),
        .. new float[ThermalCloud.Terms - terms],
    ];
}
