using PiisDsl.Language.Programs;

namespace PiisDsl.Proofs;

internal enum IntegerKind
{
    /// <summary>It stays within some values.</summary>
    Range,

    /// <summary>It is a sum over the agents.</summary>
    Count,

    /// <summary>Only its distances from other integers and from constants matter.</summary>
    Stamp,

    /// <summary>Away from its constants, it matters only on which side it is.</summary>
    Other,
}

/// <summary>What a method takes an integer without a range for.</summary>
internal sealed record IntegerRole(string Name, IntegerKind Kind);

/// <summary>Something that the code does with an integer without a range.</summary>
/// <param name="What">The rest of a sentence that starts with its name.</param>
internal sealed record IntegerUse(string Name, string What, StatementMark? Statement);

/// <summary>What the integers of a model were taken for, by methods that have proved nothing.</summary>
/// <param name="Use">The operation that is most likely to have stood in the way.</param>
internal sealed record IntegersUnproved(List<IntegerRole> Integers, IntegerUse? Use);
