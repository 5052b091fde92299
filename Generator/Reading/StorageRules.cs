using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Checks that all that a component or a part of it stores is in plain fields, and that attributes for state are on it.</summary>
internal static class StorageRules
{
    /// <summary>Returns whether the type's fields can be read as state.</summary>
    public static bool Check(INamedTypeSymbol type, ReadingContext context)
    {
        var storage = type.StoredFields();
        bool isPlain = true;
        foreach (var member in type.MembersWithInherited())
        {
            if (FindComplaint(member, context) is { } complaint)
            {
                context.Report(UnsupportedState, member.Declared(), complaint);
                isPlain = false;
            }
            else if (member is IPropertySymbol { IsPartialDefinition: true, PartialImplementationPart: null, IsStatic: false })
            {
                context.ReportIncomplete(member);
            }
            else if (member is IPropertySymbol { IsAbstract: false } or IFieldSymbol { IsStatic: true }
                && !storage.Any(field => field.AssociatedSymbol?.Name == member.Name))
            {
                CheckAttributesOfOther(member, context);
            }
        }

        return isPlain;
    }

    static string? FindComplaint(ISymbol member, ReadingContext context) => member switch
    {
        // The compiler stores a captured parameter p in a field named <p>P.
        IFieldSymbol { IsStatic: false, IsImplicitlyDeclared: true, AssociatedSymbol: null }
            when member.ContainingType.IsValueType || context.Type.IsOrInherits(member.ContainingType) =>
            $"A member uses the constructor parameter '{member.Name.TrimStart('<').Split('>')[0]}', which makes it hidden state; "
            + "copy it to a field",
        IFieldSymbol field when field.HasAttribute("System.Runtime.InteropServices.FieldOffsetAttribute") =>
            $"'{field.Declared().Name}' may overlap another field; remove the explicit layout",
        IEventSymbol { IsStatic: false, IsAbstract: false, IsPartialDefinition: false } when IsDeclaredLikeField(member, context) =>
            $"The event '{member.Name}' stores its subscribers, which cannot be state; remove it",
        _ => null,
    };

    static bool IsDeclaredLikeField(ISymbol member, ReadingContext context) =>
        member.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax(context.Cancellation) is VariableDeclaratorSyntax);

    static void CheckAttributesOfOther(ISymbol member, ReadingContext context)
    {
        Check(Attributes.Between, BadRange, "its range would never be checked; move [Between] to a field");
        Check(Attributes.Capacity, BadRange, "its capacity would never be checked; move [Capacity] to a field");
        Check(Attributes.Hidden, BadVisibility, "nobody sees it in any case; move [Hidden] to the fields that it reads");
        Check(Attributes.Visible, BadVisibility, "agents cannot see it; move [Visible] to the fields that it reads");

        void Check(string name, ModelProblemKind kind, string consequence)
        {
            if (member.FindAttribute(name) is { } attribute)
                context.Report(kind, attribute.Location(), $"'{member.Name}' is not state, so {consequence}");
        }
    }
}
