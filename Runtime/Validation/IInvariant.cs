using PiisDsl.Language.Models;

namespace PiisDsl.Validation;

/// <summary>What a proof claims of every reachable state. It judges one state at a time, and knows nothing of steps.</summary>
internal interface IInvariant
{
    bool Allows(Population population, long?[][] state);
}
