namespace PiisDsl.Generator.Reading;

/// <summary>Decides how code nested in a template gets at a member: by its name, through an UnsafeAccessor, or not at all.</summary>
internal static class Reach
{
    /// <summary>Writing the member's name compiles, and means this member.</summary>
    public static bool ByName(ISymbol member, INamedTypeSymbol type, Compilation compilation)
    {
        var owner = OwnerOf(member, type);
        var used = (member as IPropertySymbol)?.Getter() ?? member;
        return member.CanBeReferencedByName
            && compilation.IsSymbolAccessibleWithin(used, type, owner)
            && !member.SelfAndOverridden().Append(used).Any(IsUncallable)
            && !owner.SelfAndBases().SelectMany(level => level.GetMembers(member.Name)).Any(other => TakesPrecedence(other, member));
    }

    /// <summary>Why generated code cannot get at a member, and how to mend that; null if it can.</summary>
    public static string? FindObstacle(ISymbol member, ReadingContext context)
    {
        string subject = $"'{context.Type.Name}' cannot reach its inherited '{member.Declared().Name}'";
        var types = ((member as IMethodSymbol)?.Parameters.Select(parameter => parameter.Type) ?? []).Append(member.ValueType()!);
        if (types.FirstOrDefault(type => !context.Compilation.IsSymbolAccessibleWithin(type, context.Type)) is { } hidden)
            return $"{subject}: its type '{hidden.WithoutNullable().Name}' is not accessible there; make that type protected";

        bool needsAccessor = member is IFieldSymbol { AssociatedSymbol: IPropertySymbol property }
            ? !IsPlainlyWritable(property, context.Type, context.Compilation)
            : !ByName(member, context.Type, context.Compilation);
        return needsAccessor && member.ContainingType.IsGenericType && !context.Type.IsGenericType
            ? $"{subject} in a generic type; make it protected, with a setter if it is a property, and do not hide it"
            : null;
    }

    /// <summary>The same for a member of a struct or an object that the component holds, or takes as a choice.</summary>
    public static string? FindObstacleInPart(ISymbol member, ReadingContext context)
    {
        var (type, compilation) = (context.Type, context.Compilation);
        string subject = $"'{type.Name}' cannot reach '{member.ContainingType.Name}.{member.Declared().Name}'";
        if (!compilation.IsSymbolAccessibleWithin(member.ValueType()!, type))
            return $"{subject}: its type '{member.ValueType()!.ShortName()}' is not accessible there; make that type internal";
        if (member is IFieldSymbol { ContainingType.IsReferenceType: true })
            return null;

        bool needsAccessor = member is IFieldSymbol { AssociatedSymbol: IPropertySymbol property }
            ? !IsPlainlyInitializable(property, type, compilation)
            : !ByName(member, type, compilation);
        return needsAccessor && member.ContainingType.IsGenericType
            ? $"{subject} in a generic struct; make it public, with 'set' or 'init' if it is a property"
            : null;
    }

    /// <summary>Reading and assigning the property by name is the same as reading and assigning its backing field.</summary>
    public static bool IsPlainlyWritable(IPropertySymbol property, INamedTypeSymbol type, Compilation compilation) =>
        property.SetMethod?.IsInitOnly == false && IsPlainlyInitializable(property, type, compilation);

    /// <summary>The same, for an assignment in an initializer.</summary>
    public static bool IsPlainlyInitializable(IPropertySymbol property, INamedTypeSymbol type, Compilation compilation) =>
        property.SetMethod is { } setter
        && property.IsAutoProperty()
        && property.OverrideIn(type).IsSameAs(property)
        && ByName(property, type, compilation)
        && compilation.IsSymbolAccessibleWithin(setter, type, OwnerOf(property, type))
        && !IsUncallable(setter);

    /// <summary>Writing <c>new T()</c> compiles.</summary>
    public static bool ByNew(IMethodSymbol constructor) =>
        !IsUncallable(constructor)
        && (constructor.HasAttribute("System.Diagnostics.CodeAnalysis.SetsRequiredMembersAttribute")
            || !constructor.ContainingType.MembersWithInherited()
                .Any(member => member is IFieldSymbol { IsRequired: true } or IPropertySymbol { IsRequired: true }));

    /// <summary>The type of the value on which a member is used: the component, or another type that the component holds.</summary>
    static INamedTypeSymbol OwnerOf(ISymbol member, INamedTypeSymbol type) =>
        type.IsOrInherits(member.ContainingType) ? type : member.ContainingType;

    /// <summary>A call by name is an error, or is left out of some builds.</summary>
    static bool IsUncallable(ISymbol member) =>
        member.FindAttribute("System.ObsoleteAttribute") is { ConstructorArguments: [_, { Value: true }] }
        || member.HasAttribute("System.Diagnostics.ConditionalAttribute");

    static bool TakesPrecedence(ISymbol other, ISymbol member)
    {
        if (other.HasAttribute("System.Runtime.CompilerServices.OverloadResolutionPriorityAttribute"))
            return true;

        // C# looks a name up as if overrides were not there.
        var declaringType = member.SelfAndOverridden().Last().ContainingType;
        return !other.IsOverride && !other.ContainingType.IsSameAs(declaringType) && other.ContainingType.IsOrInherits(declaringType);
    }
}
