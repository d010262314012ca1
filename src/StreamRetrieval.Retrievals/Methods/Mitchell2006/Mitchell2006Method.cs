using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.TwoChannel;

namespace StreamRetrieval.Retrievals.Methods.Mitchell2006;

/// <summary>Mitchell, d'Entremont and Lawson (2006): temperature by two-channel closure, and then size and water path from the emissivities.</summary>
/// <param name="scheme">Null to choose by latitude.</param>
internal sealed class Mitchell2006Method(SizeScheme? scheme) : PublishedMethod("mitchell2006")
{
    private readonly Closure closure = Closure.WindowAndPartner with { Scheme = scheme };

    public override string? Lacks(PatchedBlock patched) =>
        patched.Patches.Length == 0 || patched.Patches.Any(patch => closure.Pair(patched.Channels, patch.Window) is not null) ? null : "a second band near 13.3, 12 or 8.5 µm";

    public override SceneFollower Begin() => (patched, _) => () => Retrieve(patched);

    public override CloudAnswer Retrieve(GroundProduct best) => ZenithClosure.Retrieve(Name, best, scheme ?? SizeScheme.At(best.Spectrum.Site.Latitude));

    private CloudAnswer Retrieve(PatchedBlock patched)
    {
        var closed = ImagerRetrieval.Widest.Close(patched, closure);
        var answer = new CloudAnswer(Name, [closed.Answer.Phases[0], (Microphysics.RatioPhase, new Phase[patched.Slots])], closed.Answer.Columns).With(Microphysics.Columns, patched.NewColumn);
        var (sight, bandsOf) = (new PixelSightline(patched), patched.Patches.Select(KindOf).Distinct().ToDictionary(kind => kind, kind => Bands(patched.Channels, kind.Window, kind.IsSunlit)));
        var (physics, place) = (new Microphysics(sight, answer), new CloudPlace(answer));
        foreach (var slot in sight.Walk().Where(slot => answer.Phase[slot] > Phase.Clear))
        {
            var bands = bandsOf[KindOf(sight.Patch)];

            // The ratio is to be trusted where it says water. Where it says ice, the split-window test decides.
            if (physics.PhaseByRatio(slot, bands, closed.Level[slot]) is Phase.Ice or Phase.Unknown && answer.Phase[slot] == Phase.Ice)
            {
                physics.ReportIce(slot, bands, scheme ?? SizeScheme.At(sight.Patch.Air.Key.Latitude), closed.Level[slot]);
                continue;
            }

            // Drops lie between the level of an opaque cloud and that at which they all freeze. If no level closes, the cloud is opaque.
            var (opaque, frozen) = (sight[Field.LowOpaqueLevel], sight.Patch.Air.Levels.LevelOf(CloudLevels.HomogeneousFreezingK));
            var level = frozen > opaque ? physics.WaterLevel(bands, opaque, frozen) : double.NaN;
            physics.ReportWater(slot, bands, level);
            place.Set(sight, double.IsNaN(level) ? opaque : level, double.IsNaN(level) ? float.NaN : sight.Emissivity(bands.Strong, level));
            answer.Phase[slot] = Phases.OfWater(sight.Kelvin(double.IsNaN(level) ? opaque : level));
        }

        return answer;

        static (int Window, bool IsSunlit) KindOf(Patch patch) => (patch.Window, patch.Sun is not null);
    }

    private PaperBands Bands(Channel[] channels, int window, bool isSunlit)
    {
        var weak = isSunlit ? -1 : BandNeed.Shortwave.In(channels);
        return new(weak, BandNeed.Window8.In(channels), window, closure.Pair(channels, window)?.Second ?? -1, [.. Enumerable.Range(0, channels.Length).Where(band => band == weak || channels[band].IsWindow)]);
    }
}
