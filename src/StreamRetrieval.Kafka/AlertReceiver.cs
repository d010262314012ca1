using System.Net;
using System.Text.Json;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Kafka;

/// <summary>Somewhere that alerts are posted to. Its address and its authorization may be secrets, so only its name is ever shown.</summary>
internal sealed class AlertReceiver
{
    /// <summary>A scan's alert has no end of its own. A site's stands until it is cleared, or until nobody has renewed it for this long.</summary>
    private static readonly TimeSpan DetectedLasts = TimeSpan.FromMinutes(30), RaisedLasts = TimeSpan.FromDays(7);

    // A redirect would turn the POST into a GET, which would seem to succeed.
    private static readonly HttpClient Http = new(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) });

    private readonly Uri url;
    private readonly string? authorization;
    private readonly string contentType;
    private readonly Func<AlertProduct, byte[]> body;

    private AlertReceiver(string name, Uri url, string? authorization, string contentType, Func<AlertProduct, byte[]> body)
        => (Name, this.url, this.authorization, this.contentType, this.body) = (name, url, authorization, contentType, body);

    public string Name { get; }

    /// <summary>Whether it keeps alerts only in memory, and so must be reminded of those that stand.</summary>
    public bool Forgets { get; private init; }

    public static AlertReceiver Webhook(Uri url, string? authorization) => new("webhook", url, authorization, "application/cloudevents+json", product => product.Json.ToArray());

    public static AlertReceiver Alertmanager(Uri root, string? authorization)
        => new("alertmanager", new Uri(root.AbsoluteUri.TrimEnd('/') + "/api/v2/alerts"), authorization, "application/json", product => ForAlertmanager(product.Alert)) { Forgets = true };

    /// <exception cref="InvalidDataException">The receiver will never take this alert.</exception>
    /// <exception cref="HttpRequestException">It may take it later.</exception>
    public void Send(AlertProduct alert, CancellationToken cancel)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url) { Content = new ByteArrayContent(body(alert)) { Headers = { ContentType = new(contentType) } } };
        if (authorization is not null)
        {
            request.Headers.TryAddWithoutValidation("Authorization", authorization);
        }

        using var response = Http.Send(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        if (response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge or HttpStatusCode.UnprocessableContent)
        {
            throw new InvalidDataException($"it was refused with status {(int)response.StatusCode}");
        }

        response.EnsureSuccessStatusCode();
    }

    // Alertmanager knows an alert by its labels, so a clearing has those of its raising. An area is known by its rank in the scan.
    private static byte[] ForAlertmanager(Alert alert)
    {
        var now = DateTime.UtcNow;
        var start = new[] { alert.Since ?? alert.Time, now }.Min();
        var kind = alert.Kind != AlertKind.Detected ? "site" : float.IsNaN(alert.Share) ? "area" : "region";
        return JsonSerializer.SerializeToUtf8Bytes(new[]
        {
            new
            {
                labels = new { alertname = "SupercooledLiquid", kind, subject = kind == "area" ? alert.Subject + alert.Id[alert.Scene.Length..] : alert.Subject },
                annotations = new { summary = alert.Sentence, id = alert.Id },
                startsAt = start.Iso(),
                endsAt = (now + alert.Kind switch { AlertKind.Raised => RaisedLasts, AlertKind.Detected => DetectedLasts, _ => TimeSpan.Zero }).Iso(),
            },
        });
    }
}
