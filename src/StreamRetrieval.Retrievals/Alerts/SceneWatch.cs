namespace StreamRetrieval.Retrievals.Alerts;

/// <summary>Gathers a scan's supercooled cells as its blocks come, and at its end finds the connected areas and the regions under them.</summary>
internal sealed class SceneWatch
{
    /// <summary>Enough for a full disk that is one-third supercooled, in about 100 MB. The largest areas come first in any case.</summary>
    private const int MostCells = 500_000, MostAreas = 500;

    private readonly Dictionary<(int Row, int Column), SupercooledTally> cells = [];
    private BlockSighting? latest;
    private SupercooledTally[] regionTallies = [];

    public void Add(BlockSighting sighting)
    {
        regionTallies = latest is null ? Array.ConvertAll(sighting.Regions, _ => new SupercooledTally()) : regionTallies;
        latest = sighting with { Cells = [] };
        foreach (var (sum, part) in regionTallies.Zip(sighting.Regions))
        {
            sum.Add(part);
        }

        foreach (var (cell, part) in sighting.Cells)
        {
            if (cells.TryGetValue(cell, out var sum))
            {
                sum.Add(part);
            }
            else if (cells.Count < MostCells)
            {
                cells[cell] = part;
            }
        }
    }

    /// <param name="ofWhole">The alert of the scene's liquid fraction, if it has one. It is counted with the others.</param>
    public List<Alert> End(AlertRules rules, IReadOnlyList<WatchedRegion> regions, Alert? ofWhole = null)
    {
        if (latest is not { Place: var place, Time: var time })
        {
            return [];
        }

        List<Alert> alerts =
        [
            .. from pair in regions.Zip(regionTallies)
               let share = (float)pair.Second.Pixels / pair.Second.Seen
               where pair.Second.Pixels > 0 && share >= (float)pair.First.Share
               select pair.Second.ToAlert(place, "region/" + pair.First.Name, pair.First.Name, time, pair.First.Polygons) with { Share = share },
            .. Areas().Where(area => area.Sum.AreaKm2 >= rules.LeastAreaKm2).OrderByDescending(area => area.Sum.AreaKm2).Take(MostAreas).Select((area, rank)
                => area.Sum.ToAlert(place, $"area/{rank + 1}", place.Key, time, [[Hull(area.Cells.SelectMany(cell => cell.Corners(area.Sum.Centre.Longitude)))]])),
            .. new[] { ofWhole }.OfType<Alert>(),
        ];
        return alerts.ConvertAll(alert => alert with { InScene = alerts.Count });
    }

    // Cells that are at least half supercooled belong together if they touch, even at a corner.
    private IEnumerable<(SupercooledTally Sum, List<SupercooledTally> Cells)> Areas()
    {
        var left = cells.Where(cell => 2 * cell.Value.Pixels >= BlockSighting.CellPixels * BlockSighting.CellPixels).ToDictionary();
        foreach (var seed in left.Keys.Order().ToList())
        {
            var (sum, members, frontier) = (new SupercooledTally(), new List<SupercooledTally>(), new Queue<(int Row, int Column)>([seed]));
            while (frontier.TryDequeue(out var cell))
            {
                if (left.Remove(cell, out var tally))
                {
                    sum.Add(tally);
                    members.Add(tally);
                    for (var around = 0; around < 9; around++)
                    {
                        frontier.Enqueue((cell.Row + around / 3 - 1, cell.Column + around % 3 - 1));
                    }
                }
            }

            yield return (sum, members);
        }
    }

    /// <summary>The convex hull as a closed, anticlockwise ring, by Andrew's monotone chain.</summary>
    public static LonLat[] Hull(IEnumerable<LonLat> points)
    {
        List<LonLat> sorted = [.. points.OrderBy(point => point.Longitude).ThenBy(point => point.Latitude)];
        return [.. Chain(sorted).SkipLast(1), .. Chain(Enumerable.Reverse(sorted))];

        static List<LonLat> Chain(IEnumerable<LonLat> ordered)
        {
            var chain = new List<LonLat>();
            foreach (var c in ordered)
            {
                while (chain is [.., var a, var b] && (b.Longitude - a.Longitude) * (c.Latitude - a.Latitude) <= (b.Latitude - a.Latitude) * (c.Longitude - a.Longitude))
                {
                    chain.RemoveAt(chain.Count - 1);
                }

                chain.Add(c);
            }

            return chain;
        }
    }
}
