using PiisDsl.Benchmarks.Harness;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>The models with sets of agents or of messages, and with a queue of any length.</summary>
internal static class CollectionSuite
{
    static readonly Type[] Templates =
    [
        typeof(Commit.Manager),
        typeof(Permission.Node),
        typeof(Permission.GenerousNode),
        typeof(Relay.Node),
        typeof(Relay.ReplyingNode),
        typeof(Samples.RicartAgrawala),
        typeof(Samples.LeaseClient),
    ];

    public static void Run(Comparison comparison) => FirstCall.MeasureSpecs(Templates, comparison);
}
