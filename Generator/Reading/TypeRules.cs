using Microsoft.CodeAnalysis.CSharp;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>What the declaration of a template, environment or composition must be like, apart from its members.</summary>
internal static class TypeRules
{
    /// <summary>A generated file can add members to the type.</summary>
    public static bool IsExtensible(INamedTypeSymbol type) =>
        type.SelfAndContainers().All(level =>
            level is { IsFileLocal: false, CanBeReferencedByName: true } && !NonPartialParts(level).Any());

    public static void CheckDeclaration(ReadingContext context)
    {
        var type = context.Type;
        foreach (var level in type.SelfAndContainers())
        {
            string subject = level.IsSameAs(type) ? $"'{type.Name}'" : $"'{level.Name}', which contains '{type.Name}',";
            foreach (var part in NonPartialParts(level))
                context.Report(NotPartial, part.Identifier.GetLocation(), $"{subject} must be partial, so that generated code can join it");
            if (level.IsFileLocal)
                context.Report(UnsupportedType, level, $"{subject} is file-local, so generated code cannot join it; make it internal");
            if (level.Arity > 0)
                context.Report(UnsupportedType, level, $"{subject} is generic, but a model needs one fixed type; remove type parameters");
            if (!level.CanBeReferencedByName)
                context.ReportIncomplete(level);
        }

        if (new[] { Attributes.Template, Attributes.Environment, Attributes.Composition }.Count(type.HasAttribute) > 1)
            context.Report(UnsupportedType, type, $"'{type.Name}' can be only one of [Template], [Environment] and [Composition]");
        foreach (string name in GeneratedNames.For(type))
        {
            if (GeneratedNames.FindClash(type, name) is { } clash)
                context.Report(GeneratedNameClash, clash, $"'{type.Name}' gets a generated member named '{name}'; rename this one");
        }
    }

    /// <summary>Checks that the type can have instances, and that nothing it inherits is out of sight.</summary>
    public static void CheckComponent(ReadingContext context)
    {
        var type = context.Type;
        if (type.IsAbstract || type.IsStatic || type.IsRefLikeType)
        {
            string modifier = type.IsStatic ? "static" : type.IsAbstract ? "abstract" : "ref";
            context.Report(UnsupportedType, type, $"The checker keeps instances of '{type.Name}', so it cannot be '{modifier}'");
        }

        if (type.HasAttribute("System.Runtime.CompilerServices.InlineArrayAttribute"))
            context.Report(UnsupportedType, type, $"'{type.Name}' is an inline array; declare a field for each element instead");

        if (type.SelfAndBases().FirstOrDefault(level => level.TypeKind == TypeKind.Error) is not null)
        {
            context.ReportIncomplete(type);
        }
        else if (type.SelfAndBases().FirstOrDefault(level => !level.IsDeclaredIn(context.Compilation)) is { } foreign)
        {
            context.Report(
                UnsupportedInheritance,
                type,
                $"'{type.Name}' inherits from '{foreign.Name}' in another assembly, whose state cannot be seen; move it into this project");
        }

        foreach (var member in type.AllInterfaces.SelectMany(face => face.GetMembers()).Where(member => member.RoutineAttributes().Any()))
        {
            context.Report(
                UnsupportedInheritance,
                type,
                $"Actions are not inherited from interfaces; move the attribute of '{member.ContainingType.Name}.{member.Name}' here");
        }
    }

    /// <summary>The constructor that <c>new()</c> calls.</summary>
    public static IMethodSymbol? FindConstructor(ReadingContext context)
    {
        var type = context.Type;
        if (type.InstanceConstructors.FirstOrDefault(constructor => constructor.Parameters.IsEmpty) is { } plain)
            return plain;

        var callable = type.InstanceConstructors.Where(constructor => constructor.Parameters.All(p => p.IsOptional || p.IsParams)).ToList();
        if (callable is [var only] && Reach.ByNew(only))
            return only;
        if (!type.IsStatic)
            context.Report(NoConstructor, type, $"The initial state is 'new {type.Name}()'; add a constructor without parameters");
        return null;
    }

    static IEnumerable<TypeDeclarationSyntax> NonPartialParts(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).OfType<TypeDeclarationSyntax>()
            .Where(part => !part.Modifiers.Any(SyntaxKind.PartialKeyword));
}
