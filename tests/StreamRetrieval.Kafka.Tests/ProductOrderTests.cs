using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Kafka.Tests;

public sealed class ProductOrderTests
{
    private readonly TaskCompletionSource broker = new();
    private readonly List<string> sent = [];
    private readonly ProductOrder order;

    public ProductOrderTests() => order = new(product =>
    {
        sent.Add(product.Id);
        return new(broker.Task);
    });

    [Fact]
    public async Task A_site_alert_never_overtakes_one_that_is_refused()
    {
        _ = await order.SendAsync([Table(Topics.Ground, "first"), Alert(AlertKind.Raised, "raised")], default);
        var next = order.SendAsync([Table(Topics.Ground, "second"), Alert(AlertKind.Cleared, "cleared")], default).AsTask();
        broker.SetException(new IOException("refused"));
        await Assert.ThrowsAsync<IOException>(() => next);
        Assert.Equal(["first", "raised", "second"], sent);
    }

    [Fact]
    public async Task A_summary_waits_for_the_alerts_of_its_scene_which_do_not_wait_for_each_other()
    {
        var queued = order.SendAsync([Alert(AlertKind.Detected, "north"), Alert(AlertKind.Detected, "south"), Table(Topics.Scenes, "summary")], default).AsTask();
        Assert.Equal(["north", "south"], sent);
        broker.SetResult();
        await await queued;
        Assert.Equal(["north", "south", "summary"], sent);
    }

    private static TableProduct Table(string topic, string id) => new(topic, "key", id, null);

    private static AlertProduct Alert(AlertKind kind, string id) => new(new(kind, id, "key", "scene", "subject", default, default, 1), default);
}
