using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Functions;

/// <summary>The types of a call's arguments, and of the member that one of them names.</summary>
internal sealed record CallTypes(IReadOnlyList<PromptType> Arguments, PromptType NamedMember)
{
    public PromptType First => Arguments.Count > 0 ? Arguments[0] : PromptType.Any;
}

internal delegate PromptType ResultRule(CallTypes call);

/// <summary>The rules that give a call its type.</summary>
internal static class Returns
{
    public static readonly ResultRule Text = _ => PromptType.String;
    public static readonly ResultRule Whole = _ => PromptType.Int;
    public static readonly ResultRule Number = _ => PromptType.Double;
    public static readonly ResultRule Bool = _ => PromptType.Bool;
    public static readonly ResultRule Date = _ => new ScalarType(Scalar.Instant);
    public static readonly ResultRule Any = _ => PromptType.Any;
    public static readonly ResultRule List = _ => new ListType(PromptType.Any);
    public static readonly ResultRule Texts = _ => new ListType(PromptType.String);
    public static readonly ResultRule Wholes = _ => new ListType(PromptType.Int);

    /// <summary>A list of the named member of each item.</summary>
    public static readonly ResultRule Members = call => new ListType(call.NamedMember);

    /// <summary>One item of the first argument.</summary>
    public static readonly ResultRule Item = call => ItemOf(call.First);

    /// <summary>Another value like the first argument.</summary>
    public static readonly ResultRule Same = call =>
        call.First switch
        {
            ListType list => new ListType(list.Item),
            InferredType or { IsText: true } or { IsDate: true } => call.First,
            _ => PromptType.Any,
        };

    /// <summary>A list of the first argument's items.</summary>
    public static readonly ResultRule Items = call =>
        call.First is ListType or InferredType ? Same(call) : new ListType(PromptType.Any);

    /// <summary>Text if both arguments are.</summary>
    public static readonly ResultRule Sum = call =>
        call.Arguments.All(type => type.IsText) ? PromptType.String : PromptType.Any;

    /// <summary>The type of a list's items. A value that has no type yet becomes a list by this.</summary>
    public static PromptType ItemOf(PromptType list) =>
        list is InferredType inferred
            ? new InferredType(inferred.Usage.MarkAsSequence())
            : (list as ListType)?.Item ?? PromptType.Any;
}
