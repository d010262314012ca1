using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Microwindows;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Retrievals.Simulation;

/// <summary>An AERI and a ceilometer under the <see cref="SimulatedWeather"/>, placed so that the supercooled deck drifts over them.</summary>
internal sealed class SimulatedSite(int seed, double minutes)
{
    private const float NoisePerPoint = 0.25f, WaterThicknessM = 300, IceThicknessM = 900;

    private static readonly TimeSpan Cadence = TimeSpan.FromSeconds(18);

    /// <summary>An AERI's points, but only those inside the first channel's microwindows.</summary>
    private static readonly (float Cm1, Microwindow Window)[] Points = [..
        from window in Microwindow.All
        where window.LowCm1 is > 520 and < 1800
        from step in Enumerable.Range((int)(window.LowCm1 / Microwindow.AeriStepCm1), 30)
        let cm1 = step * Microwindow.AeriStepCm1
        where cm1 >= window.LowCm1 && cm1 <= window.HighCm1
        select (cm1, window)];

    private readonly SimulatedWeather weather = new(seed);

    public Site Site { get; } = new($"simulated-site-{seed}", SimulatedWeather.DeckLatitude, SimulatedWeather.DeckLongitude + 2.6f, 0);

    public int Count { get; } = (int)Math.Ceiling(TimeSpan.FromMinutes(minutes) / Cadence);

    /// <summary>Each spectrum with the lowest cloud over the site, whose height is that of its base.</summary>
    public IEnumerable<(Spectrum Spectrum, SimulatedCloud Cloud)> Records()
    {
        var random = new Random(seed);
        for (var record = 0; record < Count; record++)
        {
            var cloud = weather.Lowest(Site.Latitude, Site.Longitude, (float)(record * Cadence).TotalHours);
            yield return Observe(new Spectrum(Site, SimulatedPass.Start + record * Cadence, [], []) { Profile = SimulatedPass.Air }, cloud, random);
        }
    }

    /// <summary>Fills a spectrum that has only its place, time and air.</summary>
    public static (Spectrum Spectrum, SimulatedCloud Cloud) Observe(Spectrum empty, SimulatedCloud cloud, Random random)
    {
        var (air, isClear, isIce) = (SiteAir.For(empty, float.NaN).Air, cloud.Kind == Hypothesis.Clear, cloud.Kind.Cloud == Particles.Ice);
        var state = new PortableLanes[(int)Overhead.Count];
        if (!isClear)
        {
            cloud = cloud with { HeightM = air.HeightOf(cloud.Kelvin) };
            (state[(int)Overhead.BaseM], state[(int)Overhead.LogDepth], state[(int)Overhead.IceShare]) = (cloud.HeightM, MathF.Log(cloud.Depth), isIce ? 1 : 0);
            state[(int)Overhead.LogThicknessM] = MathF.Log(isIce ? IceThicknessM : WaterThicknessM);
            state[(int)(isIce ? Overhead.IceSize : Overhead.DropSize)] = Math.Clamp(CloudGrid.SizeNode(cloud.Kind.Cloud!.Value, cloud.DiameterUm), 0, CloudGrid.Sizes - 1);
        }

        var model = new ZenithModel<PortableLanes>(air, state, hasDrops: !isClear && !isIce, hasIce: isIce);
        var means = Array.ConvertAll(Microwindow.All, window => First(model.Radiance(window, air.Windows[window.Index], isAeri: true)));
        var spectrum = empty with
        {
            WavenumberCm1 = Array.ConvertAll(Points, point => point.Cm1),
            Radiance = Array.ConvertAll(Points, point => means[point.Window.Index] + NoisePerPoint * random.NextNormal()),
            CloudBasesM = [cloud.HeightM < 7700 ? MathF.Round(cloud.HeightM / 10) * 10 : float.NaN],
        };
        return (spectrum, isClear ? cloud : cloud with { Kelvin = First(model.Kelvin) });
    }

    private static float First(PortableLanes lanes) => Unsafe.As<PortableLanes, float>(ref lanes);
}
