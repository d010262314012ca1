using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Scenes;
using StreamRetrieval.Retrievals.TwoChannel;

namespace StreamRetrieval.Retrievals.Methods.Mitchell2011;

/// <summary>Mitchell and d'Entremont (2011), Section 2: temperature from two CO2 bands, and then split-window emissivities that assume no size.</summary>
internal sealed class Mitchell2011Method() : PublishedMethod(Id)
{
    public const string Id = "mitchell2011";

    public static readonly Quantity SplitEmissivity = new("emissivity_12", "1", "The cloud's emissivity at 12 µm, along the line of sight.");
    public static readonly Quantity ScreenedBeta = new("beta_eff", "1", "Beta where the paper would use it: a single cold layer over the sea, with an emissivity of at most 0.7.");

    public override string? Lacks(PatchedBlock patched) => BandNeed.Unmet(patched.Channels, BandNeed.LowerCarbonDioxide, BandNeed.UpperCarbonDioxide);

    public override SceneFollower Begin() => (patched, _) => () => Retrieve(patched);

    /// <summary>Eqs. 2 to 5, for every cold cloud at whose level the two CO2 bands agree, whatever its phase.</summary>
    public static CloudAnswer Retrieve(PatchedBlock patched)
    {
        var closed = ImagerRetrieval.Widest.Close(patched, Closure.CarbonDioxidePair with { Bias = Bias(patched) });
        var answer = (closed.Answer with { Method = Id }).With([SplitEmissivity, ScreenedBeta], patched.NewColumn);
        var (sight, place, split) = (new PixelSightline(patched), new CloudPlace(answer), BandNeed.Window12.In(patched.Channels));
        var (splitEmissivity, beta, screened) = (answer[SplitEmissivity], answer[Quantities.Beta], answer[ScreenedBeta]);
        float[][] ofCloud = [.. answer.Columns.Where(column => column.Quantity != Quantities.CloudProbability).Select(column => column.Values)];
        foreach (var slot in sight.Walk())
        {
            var level = closed.Level[slot];
            if (answer.Phase[slot] > Phase.Clear && closed.Agrees[slot] == 0 && level > sight[Field.HighOpaqueLevel])
            {
                // The bands agree nowhere, and the cloud is not simply opaque: the 14.2 µm band sees less of it than its own error.
                answer.Phase[slot] = Phase.Unknown;
                Array.ForEach(ofCloud, column => column[slot] = float.NaN);
            }
            else if (answer.Phase[slot] > Phase.Clear && closed.Agrees[slot] > 0 && BetaBins.Of(sight.Kelvin(level)) >= 0 && split != sight.Patch.Window)
            {
                var emissivity = Math.Clamp(sight.Emissivity(sight.Patch.Window, level), 0, Sightline.Saturated);
                place.Set(sight, level, emissivity);
                splitEmissivity[slot] = Math.Clamp(sight.Emissivity(split, level), 0, 1);
                beta[slot] = Sightline.DepthOf(splitEmissivity[slot]) / Sightline.DepthOf(emissivity);
                screened[slot] = sight[Field.Land] == 0 && BetaBins.Admits(emissivity, beta[slot], patched.Quality[slot]) ? beta[slot] : float.NaN;
            }
        }

        return answer;
    }

    // The paper has a forecast. A climatology errs by more than the 14.2 µm band sees of a cloud, so the block's clear pixels correct it.
    private static float[] Bias(PatchedBlock patched)
    {
        const int FewestPixels = 20;
        var sight = new PixelSightline(patched);
        return [.. patched.Channels.Select((channel, band) => channel.Role == BandRole.CarbonDioxide && sight.Walk()
            .Where(_ => sight.Patch.Air.Errors == AirErrors.Climatology && !sight.IsCloudy)
            .Select(_ => sight.Measured(band) - sight.Clear(band)).Where(float.IsFinite).Order().ToList() is { Count: >= FewestPixels } departures ? departures[departures.Count / 2] : 0)];
    }
}
