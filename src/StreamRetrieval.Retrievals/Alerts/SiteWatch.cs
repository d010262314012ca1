using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Retrievals.Alerts;

/// <summary>Whether one site's alert stands. It changes only after an unbroken run of records that all ask for the change.</summary>
/// <param name="last">The site's last alert, if it had one. Records up to its time have been judged already.</param>
internal sealed class SiteWatch(AlertRules rules, Alert? last = null)
{
    private DateTime latest = last?.Time ?? DateTime.MinValue;
    private DateTime? standingSince = last?.Kind == AlertKind.Raised ? last.Time : null;
    private (DateTime Time, long Offset)? run;

    /// <summary>Where the run that is under way began. A replay from there would find it again.</summary>
    public long? RunOffset => run?.Offset;

    /// <summary>The site has fallen silent.</summary>
    public void BreakRun() => run = null;

    public Alert? Judge(GroundProduct product, long offset)
    {
        var (spectrum, probability) = (product.Spectrum, product.SupercooledProbability);
        if (spectrum.Time <= latest)
        {
            return null;
        }

        // A shut hatch gives NaN, which asks for neither change.
        var asksForChange = standingSince is null ? probability >= rules.RaiseAbove : probability <= rules.ClearBelow;
        var continues = run is not null && (spectrum.Time - latest).TotalSeconds <= rules.LongestGapSeconds;
        (run, latest) = (!asksForChange ? null : continues ? run : (spectrum.Time, offset), spectrum.Time);
        if (run is null || (spectrum.Time - run.Value.Time).TotalSeconds < (standingSince is null ? rules.RaiseAfterSeconds : rules.ClearAfterSeconds))
        {
            return null;
        }

        var (kind, since) = standingSince is null ? (AlertKind.Raised, spectrum.Time) : (AlertKind.Cleared, standingSince.Value);
        (standingSince, run) = (kind == AlertKind.Raised ? since : null, null);
        return new(kind, spectrum.Id, spectrum.Key, spectrum.Scene, spectrum.Key, spectrum.Time, new(spectrum.Site.Longitude, spectrum.Site.Latitude), probability)
        {
            HeightM = product[GroundProduct.CloudBase].Value,
            Kelvin = product[Quantities.Temperature].Value,
            WaterPathGm2 = product[Quantities.LiquidWaterPath].Value,
            Since = since,
        };
    }
}
