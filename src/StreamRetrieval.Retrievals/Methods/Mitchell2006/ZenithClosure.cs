using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Microwindows;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Retrievals.Methods.Mitchell2006;

/// <summary>The method from the ground. A ceilometer gives the cloud's level, as the paper's lidar did; without one, the closure does.</summary>
internal sealed class ZenithClosure(SiteAir air, WindowMeans measured) : Sightline
{
    public override float Secant => 1;

    /// <param name="best">Says whether there is a cloud, its phase where the paper's ratio does not say water, and its level where nothing closes.</param>
    public static CloudAnswer Retrieve(string name, GroundProduct best, SizeScheme scheme)
    {
        var answer = new CloudAnswer(name, [(Quantities.Phase, [best.Phase == Phase.Clear ? Phase.Clear : Phase.Unknown]), (Microphysics.RatioPhase, [Phase.Unknown])], [])
            .With([Quantities.Temperature, Quantities.Emissivity, .. Microphysics.Columns], () => [float.NaN]);
        if (best.Phase > Phase.Clear)
        {
            var measured = WindowMeans.Of(best.Spectrum);
            new ZenithClosure(SiteAir.For(best.Spectrum, measured.AirK).Air, measured).Report(answer, best, scheme);
        }

        return answer;
    }

    public override float WavelengthUm(int band) => 1e4f / measured.Means[band].Window.CentreCm1;

    public override float Kelvin(double level) => air.TemperatureK.At((float)level);

    public override float Measured(int band) => measured.Means[band].Radiance;

    public override float Clear(int band) => WithLineShape(band, Air(band).Clear.Value);

    public override float Black(int band, double level) => WithLineShape(band, Air(band).Black.At((float)level));

    public override float Mirror(int band, double level) => Black(band, level) + Air(band).MirrorGain.At((float)level);

    // An AERI's line shape lets in a little of the lines on either side, as far as they stand out against the sky.
    private float WithLineShape(int band, float radiance) => !measured.IsAeri ? radiance
        : radiance + Air(band).LineShapeOffset * Math.Clamp((Air(band).Ambient - radiance) / Math.Max(Air(band).Ambient - Air(band).Clear.Value, 0.05f * Air(band).Ambient), 0, 1);

    private WindowAir Air(int band) => air.Windows[measured.Means[band].Window.Index];

    private int Near(float um) => Enumerable.Range(0, measured.Means.Length).Where(band => Math.Abs(WavelengthUm(band) - um) < 0.3f).OrderBy(band => Math.Abs(WavelengthUm(band) - um)).FirstOrDefault(-1);

    private void Report(CloudAnswer answer, GroundProduct best, SizeScheme scheme)
    {
        var (physics, baseM) = (new Microphysics(this, answer), best.Spectrum.CloudBasesM.FirstOrDefault(float.IsFinite, float.NaN));
        var bands = new PaperBands(Near(3.74f), Near(8.55f), Near(11.4f), Near(12.9f), [.. new[] { 3.74f, 8.55f, 10.1f, 11.1f, 11.4f, 12 }.Select(Near).Where(band => band >= 0).Distinct()]);
        if (bands.Strong < 0)
        {
            return;
        }

        var isIce = best[GroundProduct.IceDepth].Value > best[GroundProduct.LiquidDepth].Value;
        var level = float.IsFinite(baseM) ? SiteColumn.NodeAt(baseM)
            : bands.Partner < 0 ? double.NaN
            : isIce ? Roots.First(level => physics.IceMiss(bands, scheme, level), SiteColumn.Top, 0, SiteColumn.Top)
            : physics.WaterLevel(bands, 0, SiteColumn.Top);
        level = double.IsNaN(level) ? SiteColumn.NodeAt(best[GroundProduct.CloudBase].Value) : level;
        isIce &= physics.PhaseByRatio(0, bands, level) is Phase.Ice or Phase.Unknown;
        (answer.Phase[0], answer[Quantities.Temperature][0]) = (isIce ? Phase.Ice : Phases.OfWater(Kelvin(level)), Kelvin(level));
        answer[Quantities.Emissivity][0] = Math.Clamp(Emissivity(Near(1e4f / Microwindow.Eleven.CentreCm1), level), 0, 1);
        if (isIce)
        {
            physics.ReportIce(0, bands, scheme, level);
        }
        else
        {
            physics.ReportWater(0, bands, level);
        }
    }
}
