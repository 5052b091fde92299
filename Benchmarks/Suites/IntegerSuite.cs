using PiisDsl.Benchmarks.Harness;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>The models whose integers have no range.</summary>
internal static class IntegerSuite
{
    static readonly Type[] Templates =
    [
        typeof(Borrowers.Borrower),
        typeof(FreeList.User),
        typeof(FreeList.UntaggedUser),
        typeof(Lease.Holder),
        typeof(Lease.BlindHolder),
        typeof(Tickets.Customer),
        typeof(Tickets.RacyCustomer),
        typeof(Versions.Client),
        typeof(Versions.LenientClient),
    ];

    public static void Run(Comparison comparison) => FirstCall.MeasureSpecs(Templates, comparison);
}
