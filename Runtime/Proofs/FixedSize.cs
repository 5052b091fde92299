using PiisDsl.Reports;

namespace PiisDsl.Proofs;

/// <summary>Checks systems of one size directly, with no argument about other sizes.</summary>
internal static class FixedSize
{
    const string FailureReason = "The run below violates the spec.";

    public static Conclusion Check(Inquiry inquiry, int total) =>
        inquiry.HoldsInAll(total) ? Holds(inquiry, total, "") : inquiry.Failure(FailureReason);

    public static Conclusion Check(Inquiry inquiry, int[] agents) => inquiry.HoldsIn(agents)
        ? Holds(inquiry, Sizes.Total(agents), Phrases.Split(agents, inquiry.Model.Shape, " with "))
        : inquiry.Failure(FailureReason);

    static Conclusion Holds(Inquiry inquiry, int total, string split) => new(
        Outcome.Holds,
        $"holds for n = {total}{split}",
        Phrases.Counted(inquiry.States, "state"),
        "Every reachable state of this size was checked. The verdict says nothing of other sizes.");
}
