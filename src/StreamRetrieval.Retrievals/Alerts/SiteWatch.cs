using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Retrievals.Alerts;

/// <summary>Whether one site's alert stands. It changes only after an unbroken run of records that all ask for the change.</summary>
/// <param name="last">The site's last alert, if it had one. Records up to its time have been judged already.</param>
internal sealed class SiteWatch(AlertRules rules, Alert? last = null)
{
    private DateTime lastTold = last?.Time ?? DateTime.MinValue, latest = last?.Time ?? DateTime.MinValue;
    private DateTime? standingSince = last?.Kind == AlertKind.Raised ? last.Time : null, runSince;

    /// <summary>The last record that was no part of a run. A replay from there finds the run again, and knows which records come late.</summary>
    public long? OldestNeeded { get; private set; }

    /// <summary>The site has fallen silent. Only what a restart would also know is kept.</summary>
    public void Forget() => (runSince, latest, OldestNeeded) = (null, lastTold, null);

    public Alert? Judge(GroundProduct product, long offset)
    {
        var (spectrum, probability) = (product.Spectrum, product.SupercooledProbability);
        if (spectrum.Time <= latest)
        {
            return null;
        }

        // A shut hatch gives NaN, which asks for neither change.
        var asksForChange = standingSince is null ? probability >= rules.RaiseAbove : probability <= rules.ClearBelow;
        var continues = runSince is not null && (spectrum.Time - latest).TotalSeconds <= rules.LongestGapSeconds;
        (runSince, latest, OldestNeeded) = (!asksForChange ? null : continues ? runSince : spectrum.Time, spectrum.Time, asksForChange ? OldestNeeded ?? offset : offset);
        if (runSince is null || (spectrum.Time - runSince.Value).TotalSeconds < (standingSince is null ? rules.RaiseAfterSeconds : rules.ClearAfterSeconds))
        {
            return null;
        }

        var (kind, since) = standingSince is null ? (AlertKind.Raised, spectrum.Time) : (AlertKind.Cleared, standingSince.Value);
        (standingSince, runSince, lastTold, OldestNeeded) = (kind == AlertKind.Raised ? since : null, null, spectrum.Time, offset);
        return new(kind, spectrum.Id, spectrum.Key, spectrum.Scene, spectrum.Key, spectrum.Time, new(spectrum.Site.Longitude, spectrum.Site.Latitude), probability)
        {
            HeightM = product[GroundProduct.CloudBase].Value,
            Kelvin = product[Quantities.Temperature].Value,
            WaterPathGm2 = product[Quantities.LiquidWaterPath].Value,
            Since = since,
        };
    }
}
