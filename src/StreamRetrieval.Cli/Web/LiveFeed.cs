using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using StreamRetrieval.Cli.Pictures;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Cli.Web;

/// <summary>The newest products, kept as server-sent events for the live page, in bounded memory.</summary>
/// <remarks>Events are numbered, and each browser asks for those after its last. So nothing ever waits for a browser: a slow one only misses some.</remarks>
internal sealed class LiveFeed
{
    private const int MostScans = 4, MostTileBytes = 30_000_000, MostSites = 24, MostPoints = 900, MostRecentAlerts = 60, MostStanding = 1000;

    private readonly Lock gate = new();
    private readonly Dictionary<string, (MapTile First, List<Event> Tiles)> scans = [];
    private readonly Dictionary<string, List<Event>> sites = [];
    private readonly Dictionary<string, Event> standing = [];
    private readonly Queue<Event> recentAlerts = [];
    private Event[] beta = [];
    private long last;

    public static byte[] Frame(string name, object data) => Wrap(name, JsonSerializer.SerializeToUtf8Bytes(data, JsonSerializerOptions.Web));

    /// <summary>Takes products in the order of their stream. Tiles must come from one thread at a time.</summary>
    public void Add(Product product)
    {
        switch (product)
        {
            case TableProduct { Topic: Topics.Imager or Topics.Microwave } table:
                AddTile(table);
                break;
            case TableProduct { Topic: Topics.Ground } row:
                AddPoint(row.Key, Frame("point", SitePoint.From(row.Key, row.Batch)));
                break;
            case TableProduct { Topic: Topics.Scenes } whole:
                SetBeta(Frame("beta", BetaCurve.From(whole.Key, whole.Batch)));
                break;
            case AlertProduct alert:
                AddAlert(alert);
                break;
        }
    }

    /// <summary>The events that are still kept after a number, which is then moved on to the last of them.</summary>
    public List<byte[]> After(ref long cursor)
    {
        lock (gate)
        {
            var from = cursor;
            cursor = last;
            return from == last ? [] : [.. scans.Values.SelectMany(scan => scan.Tiles).Concat(sites.Values.SelectMany(points => points)).Concat(standing.Values.Union(recentAlerts)).Concat(beta)
                .Where(kept => kept.Number > from).OrderBy(kept => kept.Number).Select(kept => kept.Frame)];
        }
    }

    private void AddTile(TableProduct product)
    {
        var known = scans.GetValueOrDefault(product.Key);
        var isSameScene = known.First?.Scene == MapTile.SceneOf(product.Batch);
        if (MapTile.From(product.Batch, isSameScene ? known.First!.Stride : null) is not { Count: > 0 } tile)
        {
            return;
        }

        var frame = Frame("tile", new { product.Key, product.Topic, tile.Scene, Time = tile.Time.Iso(), Values = MemoryMarshal.AsBytes(tile.Values.AsSpan()).ToArray() });
        lock (gate)
        {
            var tiles = isSameScene ? known.Tiles : (scans[product.Key] = (tile, [])).Tiles;
            tiles.Add(new(++last, frame));
            tiles.RemoveRange(0, tiles.Sum(kept => (long)kept.Frame.Length) > MostTileBytes ? tiles.Count / 8 + 1 : 0);
            if (scans.Count > MostScans)
            {
                scans.Remove(scans.MinBy(scan => scan.Value.Tiles[^1].Number).Key);
            }
        }
    }

    private void AddPoint(string site, byte[] frame)
    {
        lock (gate)
        {
            var points = sites.TryGetValue(site, out var known) ? known : sites[site] = [];
            points.Add(new(++last, frame));
            points.RemoveRange(0, Math.Max(points.Count - MostPoints, 0));
            if (sites.Count > MostSites)
            {
                sites.Remove(sites.MinBy(other => other.Value[^1].Number).Key);
            }
        }
    }

    private void SetBeta(byte[] frame)
    {
        lock (gate)
        {
            beta = [new(++last, frame)];
        }
    }

    private void AddAlert(AlertProduct product)
    {
        lock (gate)
        {
            var told = new Event(++last, Wrap("alert", product.Json.Span));
            recentAlerts.Enqueue(told);
            if (recentAlerts.Count > MostRecentAlerts)
            {
                recentAlerts.Dequeue();
            }

            if (product.Alert.Kind == AlertKind.Cleared)
            {
                standing.Remove(product.Key);
            }
            else if (product.Alert.Kind == AlertKind.Raised && standing.Count < MostStanding)
            {
                standing[product.Key] = told;
            }
        }
    }

    private static byte[] Wrap(string name, ReadOnlySpan<byte> json) => [.. Encoding.UTF8.GetBytes($"event: {name}\ndata: "), .. json, .. "\n\n"u8];

    private sealed record Event(long Number, byte[] Frame);
}
