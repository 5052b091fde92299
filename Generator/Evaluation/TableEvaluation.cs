using PiisDsl.Language.Tables;

namespace PiisDsl.Generator.Evaluation;

/// <summary>A proposition's value in each state of its component.</summary>
internal sealed record Label(int Proposition, ValueList<long?> Values);

/// <summary>A <see cref="ComponentTable"/> with its labels, as data that compares by content.</summary>
/// <param name="Rows">The rows of every routine, in the order of the shape; none for a routine that is idle in this model.</param>
/// <param name="Labels">In the order of the shape, and without the propositions that could not be evaluated in every state.</param>
internal sealed record EvaluatedTable(ValueList<ulong> States, ValueList<ValueList<Row>> Rows, ValueList<Label> Labels);

internal enum FallbackKind
{
    /// <summary>The model is too large for tables, or has no use for them, and its step program says all.</summary>
    ProgramSuffices,

    /// <summary>The tables are left to first use.</summary>
    NeedsRealMethods,

    /// <summary>A constructor gives no valid state, so the model will fail at first use as well.</summary>
    InvalidStart,
}

/// <summary>Why there are no tables.</summary>
/// <param name="Reason">A clause without a full stop: "'Robot.Move' uses a catch clause".</param>
internal sealed record Fallback(FallbackKind Kind, string Reason, Location Location);

/// <summary>A call that provably never returns. The system need not reach the state that it starts from.</summary>
/// <param name="Call">The first such call that was found: "Robot.Move(error: 1) from { position = 2 }".</param>
/// <param name="Location">The keyword of the loop, or the name of the member that keeps calling itself.</param>
internal sealed record EndlessCall(string Call, Location Location);

/// <summary>Either tables or a fallback. Only the tables are fit for the compiler's cache, since locations hold on to syntax.</summary>
/// <param name="Tables">The templates' tables, then the environment's.</param>
/// <param name="EndlessCalls">One for each place, also where there is a fallback.</param>
internal sealed record TableEvaluation(ValueList<EvaluatedTable>? Tables, Fallback? Fallback, IReadOnlyList<EndlessCall> EndlessCalls);
