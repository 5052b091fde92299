namespace PiisDsl.Language.Models;

internal enum FairnessKind
{
    /// <summary>All async actions of a member that are not optional.</summary>
    Member,

    /// <summary>The steps of one async method after its first.</summary>
    Method,

    /// <summary>One strong action.</summary>
    Strong,
}

/// <summary>
/// Some async actions of one member, which together are a unit of fairness. On a fair path a unit that is enabled from some point on keeps
/// taking steps, and so does a strong one that is enabled again and again. Units overlap: a step serves each that holds its action.
/// </summary>
internal sealed record FairnessConstraint(FairnessKind Kind, List<JointAction> Actions)
{
    public bool IsStrong => Kind == FairnessKind.Strong;

    /// <summary>The constraints on a member that has these async actions. The first holds the actions of all the others.</summary>
    public static List<FairnessConstraint> Of(IEnumerable<JointAction> own)
    {
        var required = own.Where(action => !action.IsOptional).ToList();
        if (required.Count == 0)
            return [];

        // Where a member has one method and nothing else to do, the member's unit already lets that method go on.
        var methods = required.Where(action => action.Place?.Number > 0).GroupBy(action => action.Place!.Field)
            .Where(method => required.Exists(other => other.Place?.Field != method.Key));
        return
        [
            new(FairnessKind.Member, required),
            .. methods.Select(method => new FairnessConstraint(FairnessKind.Method, [.. method])),
            .. required.Where(action => action.IsStrong).Select(action => new FairnessConstraint(FairnessKind.Strong, [action])),
        ];
    }
}
