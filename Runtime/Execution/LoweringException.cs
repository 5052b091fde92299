namespace PiisDsl.Execution;

/// <summary>
/// Two ways of running the same code disagree. The mistake is the checker's, and no verdict can be trusted until it is mended.
/// </summary>
/// <param name="difference">A sentence without a full stop.</param>
internal sealed class LoweringException(string difference) : Exception(difference);
