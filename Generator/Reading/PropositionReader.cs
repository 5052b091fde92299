using Microsoft.CodeAnalysis;
using PiisDsl.Language.Models;

namespace PiisDsl.Generator.Reading;

/// <summary>Finds the members that a formula may name. It reports nothing: a member that does not qualify is left alone.</summary>
internal static class PropositionReader
{
    public static List<(Member Shape, ISymbol Symbol)> Read(List<FieldReading> fields, ReadingContext context)
    {
        var propositions = new List<(Member, ISymbol)>();
        var candidates = context.Type.MembersWithInherited().Where(member => member is
            IFieldSymbol or IPropertySymbol or IMethodSymbol { MethodKind: MethodKind.Ordinary, Parameters.IsEmpty: true, Arity: 0 });

        // Of several with one name, the most derived comes last and hides the others.
        foreach (var member in candidates.GroupBy(member => member.Name).Select(group => group.Last()))
        {
            if (!IsReadable(member) || DomainReader.OfType(member.ValueType()!) is not { } domain)
                continue;
            if (Reach.FindObstacle(member, context) is not null)
                continue;
            bool isStored = member is IFieldSymbol || (member is IPropertySymbol property && property.IsAutoProperty());
            var field = isStored ? fields.Find(field => field.Declared.IsSameAs(member)) : null;
            propositions.Add((new Member(member.Name, field?.Shape.Domain ?? domain), member));
        }

        return propositions;
    }

    static bool IsReadable(ISymbol member) => member is { IsStatic: false, CanBeReferencedByName: true } && member switch
    {
        IPropertySymbol property => property.Getter() is not null,
        IMethodSymbol method =>
            method is { IsImplicitlyDeclared: false, IsVararg: false }
            && !method.SelfAndOverridden().Any(level => level.RoutineAttributes().Any()),
        _ => true,
    };
}
