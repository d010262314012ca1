using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Kafka;

/// <summary>Holds back the products that a replay takes as proof of earlier ones, until those are acknowledged.</summary>
/// <remarks>The producer's own order is not enough: a request that is already on its way can overtake one that is refused.</remarks>
/// <param name="send">Queues a product, and gives the task of its acknowledgement.</param>
internal sealed class ProductOrder(Func<Product, ValueTask<Task>> send)
{
    private Task lastSiteAlert = Task.CompletedTask;

    /// <summary>Returns once the products of one input are queued. The task that it gives ends when all are acknowledged.</summary>
    public async ValueTask<Task> SendAsync(IEnumerable<Product> products, CancellationToken abort)
    {
        var acknowledgements = new List<Task>();
        foreach (var product in products)
        {
            // A site's alert vouches for the site's earlier ones, and a scene's summary for the scene's alerts.
            var isSiteAlert = product is AlertProduct { Alert.Kind: AlertKind.Raised or AlertKind.Cleared };
            var vouchedFor = isSiteAlert ? lastSiteAlert : product.Topic == Topics.Scenes ? Task.WhenAll(acknowledgements) : Task.CompletedTask;
            await vouchedFor.WaitAsync(abort);
            acknowledgements.Add(await send(product));
            lastSiteAlert = isSiteAlert ? acknowledgements[^1] : lastSiteAlert;
        }

        return Task.WhenAll(acknowledgements);
    }
}
