namespace PiisDsl.Execution;

/// <summary>
/// Two ways of running the same code disagree. The mistake is the checker's, and no verdict can be trusted until it is mended.
/// </summary>
/// <param name="call">What was run.</param>
/// <param name="difference">A clause without a full stop.</param>
internal sealed class LoweringException(string call, string difference) : Exception($"{call}: {difference}");
