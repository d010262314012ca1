namespace StreamRetrieval.Retrievals.Alerts;

/// <summary>What was told before a restart. With it a replay neither forgets a standing alert, nor tells anything new about the past.</summary>
internal sealed class AlertHistory
{
    private readonly Dictionary<string, Alert> lastOfSite = [];
    private readonly Dictionary<string, int> untoldOfScene = [];

    /// <param name="alerts">Without repeats.</param>
    public AlertHistory(IEnumerable<Alert> alerts)
    {
        foreach (var alert in alerts)
        {
            if (alert.InScene is { } all)
            {
                untoldOfScene[alert.Scene] = untoldOfScene.GetValueOrDefault(alert.Scene, all) - 1;
            }
            else if (!(LastOf(alert.Key)?.Time > alert.Time))
            {
                lastOfSite[alert.Key] = alert;
            }
        }
    }

    /// <summary>The latest scenes in <c>cloud.scenes</c>. A summary is published last, so all their alerts are out too.</summary>
    public IReadOnlySet<string> Summarised { get; init; } = new HashSet<string>();

    public IEnumerable<Alert> Standing => lastOfSite.Values.Where(alert => alert.Kind == AlertKind.Raised);

    public Alert? LastOf(string site) => lastOfSite.GetValueOrDefault(site);

    /// <summary>The same for a scan that has no summary, as those of the first release have not.</summary>
    public bool HasToldAllOf(string scene) => untoldOfScene.GetValueOrDefault(scene, 1) <= 0;
}
