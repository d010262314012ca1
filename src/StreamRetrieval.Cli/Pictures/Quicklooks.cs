using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;

namespace StreamRetrieval.Cli.Pictures;

/// <summary>Gathers products as they pass, and draws a picture of each scan when its key moves on, and of each site at the end.</summary>
internal sealed class Quicklooks(string folder, IInputReport report)
{
    /// <summary>About four days of an AERI. A site with more gets a picture for each such stretch.</summary>
    private const int MostPoints = 20_000;

    private readonly Dictionary<string, List<MapTile>> scans = [];
    private readonly Dictionary<string, List<SitePoint>> sites = [];
    private readonly Dictionary<string, IceMap> soundings = [];
    private Task drawing = Task.CompletedTask;

    public void Add(Product product)
    {
        if (product is TableProduct { Topic: Topics.Imager, Batch: var batch })
        {
            var tiles = scans.TryGetValue(product.Key, out var known) ? known : scans[product.Key] = [];
            if (tiles is [var first, ..] && first.Scene != MapTile.SceneOf(batch))
            {
                Draw(tiles);
            }

            tiles.AddRange(MapTile.From(batch, tiles.FirstOrDefault()?.Stride) is { Count: > 0 } tile ? [tile] : []);
        }
        else if (product is TableProduct { Topic: Topics.Microwave, Batch: var views })
        {
            if (soundings.TryGetValue(product.Key, out var map) && map.Scene != MapTile.SceneOf(views))
            {
                Save(map.Scene, map.Draw);
                map = null;
            }

            (soundings[product.Key] = map ?? new(MapTile.SceneOf(views))).Add(views);
        }
        else if (product is TableProduct { Topic: Topics.Scenes } whole && BetaCurve.From(whole.Key, whole.Batch) is { Points.Length: > 1 } curve)
        {
            // It is drawn beside the scan's maps, so that it adds no waiting.
            drawing = drawing.ContinueWith(_ => Save(curve.Scene + "-beta", () => Charts.Draw(curve)), TaskScheduler.Default);
        }
        else if (product is TableProduct { Topic: Topics.Ground } row)
        {
            var points = sites.TryGetValue(row.Key, out var known) ? known : sites[row.Key] = [];
            points.Add(SitePoint.From(row.Key, row.Batch));
            if (points.Count == MostPoints)
            {
                Draw(points);
            }
        }
    }

    public void Complete()
    {
        scans.Values.Where(tiles => tiles.Count > 0).ToList().ForEach(Draw);
        sites.Values.Where(points => points.Count > 1).ToList().ForEach(Draw);
        soundings.Values.ToList().ForEach(map => Save(map.Scene, map.Draw));
        drawing.Wait();
    }

    private void Draw(List<MapTile> tiles)
    {
        Save(tiles[0].Scene, () => Plots.Maps(tiles));
        tiles.Clear();
    }

    private void Draw(List<SitePoint> points)
    {
        Save(Retrievals.SceneName.Of(points[0].Site, DateTime.UnixEpoch.AddMilliseconds(points[0].Time)), () => Plots.Series(points));
        points.Clear();
    }

    // A picture that fails costs no product.
    private void Save(string name, Func<byte[]> draw)
    {
        var path = Path.Combine(folder, "quicklooks", ProductFolder.SafeName(name) + ".png");
        report.Try(path, () => WholeFile.Write(path, draw()));
    }
}
