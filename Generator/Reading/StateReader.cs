using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Finds everything that an instance stores, inherited and compiler-made fields included.</summary>
internal static class StateReader
{
    public static List<FieldReading> Read(ReadingContext context)
    {
        var members = context.Type.MembersWithInherited().ToList();
        var storage = members.OfType<IFieldSymbol>().Where(field => !field.IsStatic).ToList();
        var fields = storage.Select(field => ReadField(field, storage, context)).OfType<FieldReading>().ToList();
        foreach (var member in members)
            CheckOtherMember(member, storage, context);

        int bits = fields.Sum(field => field.Shape.Domain.Bits);
        if (bits > StateLayout.MaxBits)
        {
            var widest = fields.OrderByDescending(field => field.Shape.Domain.Bits).First().Shape;
            context.Report(
                TooManyBits,
                context.Type,
                $"The state of '{context.Type.Name}' takes {bits} bits, and the limit is {StateLayout.MaxBits}; " +
                $"narrow a range or remove a field (the widest is '{widest.Name}', with {widest.Domain.Bits})");
        }

        return fields;
    }

    static FieldReading? ReadField(IFieldSymbol field, List<IFieldSymbol> all, ReadingContext context)
    {
        var declared = field.AssociatedSymbol ?? field;
        if (declared.IsImplicitlyDeclared && declared is IFieldSymbol)
        {
            // The compiler stores a captured parameter p in a field named <p>P.
            string parameter = field.Name.TrimStart('<').Split('>')[0];
            context.Report(
                UnsupportedState,
                field,
                $"A member uses the constructor parameter '{parameter}', which makes it hidden state; copy it to a field");
            return null;
        }

        if (field.HasAttribute("System.Runtime.InteropServices.FieldOffsetAttribute"))
            context.Report(UnsupportedState, declared, $"'{declared.Name}' may overlap another field; remove the explicit layout");
        if (DomainReader.OfVariable(declared, FindBetween(field), UnsupportedState, context) is not { } domain)
            return null;
        if (Reach.FindObstacle(field, context) is { } obstacle)
            context.Report(UnsupportedInheritance, declared, obstacle);

        bool isHidden = all.FindLast(other => (other.AssociatedSymbol ?? other).Name == declared.Name) is var last && !last.IsSameAs(field);
        return new FieldReading(new Member(isHidden ? $"{field.ContainingType.Name}.{declared.Name}" : declared.Name, domain), field);
    }

    static AttributeData? FindBetween(IFieldSymbol field)
    {
        IEnumerable<ISymbol> carriers = [field];
        if (field.AssociatedSymbol is IPropertySymbol property)
        {
            // On a positional record, an attribute without a target lands on the constructor's parameter.
            var positional = property.ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
                .Where(parameter => parameter.Locations.SequenceEqual(property.Locations));
            carriers = [field, .. positional, .. property.SelfAndOverridden()];
        }

        return carriers.Select(carrier => carrier.FindAttribute(Attributes.Between)).FirstOrDefault(between => between is not null);
    }

    static void CheckOtherMember(ISymbol member, List<IFieldSymbol> storage, ReadingContext context)
    {
        if (member is IEventSymbol { IsStatic: false, IsAbstract: false, IsPartialDefinition: false }
            && member.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax(context.Cancellation) is VariableDeclaratorSyntax))
        {
            context.Report(UnsupportedState, member, $"The event '{member.Name}' stores its subscribers, which cannot be state; remove it");
        }

        if (member is IPropertySymbol { IsPartialDefinition: true, PartialImplementationPart: null, IsStatic: false })
        {
            context.ReportIncomplete(member);
        }
        else if (member is IPropertySymbol { IsAbstract: false } or IFieldSymbol { IsStatic: true }
            && !storage.Exists(field => field.AssociatedSymbol?.Name == member.Name)
            && member.FindAttribute(Attributes.Between) is { } between)
        {
            context.Report(
                BadRange,
                between.Location(),
                $"'{member.Name}' is not state, so its range would never be checked; move [Between] to a field");
        }
    }
}
