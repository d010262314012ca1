using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Scenes;

namespace StreamRetrieval.Pipeline;

/// <summary>The alerts of one ordered stream of input. A site's watch outlives its scenes, and starts from what was told before.</summary>
internal sealed class Watches(AlertHistory history)
{
    /// <summary>Far more than end in one partition while a single scene is open.</summary>
    public const int RememberedScenes = 2000;

    private readonly Dictionary<string, SiteWatch> sites = [];
    private readonly RecentIds summarised = new(RememberedScenes);

    /// <summary>The offset from which a replay would find again every run that may yet raise or clear an alert.</summary>
    public long? OldestNeeded => sites.Values.Min(site => site.OldestNeeded);

    /// <summary>False for a scene that has ended before. A replay, or a producer's repeat, may hold only its tail, and would tell another story.</summary>
    public bool IsFirstEnd(string scene) => !history.Summarised.Contains(scene) && summarised.Add(scene);

    /// <summary>The alerts that an input brings about: its site's, and those of the scans that it ends.</summary>
    public IEnumerable<Alert> Judge(Work work, IEnumerable<SceneProduct> ended, AlertRules rules, IReadOnlyList<WatchedRegion> regions)
    {
        if (work.Observation is Spectrum { EndsScene: true } mark && work.Ended.Count > 0)
        {
            sites.GetValueOrDefault(mark.Key)?.Forget();
        }

        List<Alert> alerts = [.. work.Ended.Where(scene => !history.HasToldAllOf(scene.Name) && ended.Any(whole => whole.Place.Scene == scene.Name))
            .SelectMany(scene => scene.Watch.End(rules, regions, ended.First(whole => whole.Place.Scene == scene.Name).Alert(rules)))];
        if (work.Ground is { Spectrum.Key: var name } product && (sites.Count < OpenScenes.MostOpen || sites.ContainsKey(name)))
        {
            var site = sites.TryGetValue(name, out var known) ? known : sites[name] = new(rules, history.LastOf(name));
            alerts.AddRange(site.Judge(product, work.Offset) is { } alert ? [alert] : []);
        }

        return alerts;
    }
}
