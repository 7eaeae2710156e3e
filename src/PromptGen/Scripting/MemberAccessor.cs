using PromptGen.Values;
using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;

namespace PromptGen.Scripting;

/// <summary>Lets Scriban read the members of template values, and change none.</summary>
internal sealed class MemberAccessor : IObjectAccessor
{
    public static readonly MemberAccessor Instance = new();

    public bool HasIndexer => false;

    public Type? IndexType => null;

    public int GetMemberCount(TemplateContext context, SourceSpan span, object target) =>
        (target as RecordValue)?.Names.Length ?? 0;

    public IEnumerable<string> GetMembers(TemplateContext context, SourceSpan span, object target) =>
        (target as RecordValue)?.Names ?? [];

    public bool HasMember(TemplateContext context, SourceSpan span, object target, string member) =>
        ValueMembers.TryGet(target, member, out _);

    public bool TryGetValue(
        TemplateContext context,
        SourceSpan span,
        object target,
        string member,
        out object? value
    ) => ValueMembers.TryGet(target, member, out value);

    public bool TrySetValue(TemplateContext context, SourceSpan span, object target, string member, object? value) =>
        false;

    public bool TryGetItem(TemplateContext context, SourceSpan span, object target, object index, out object? value) =>
        ValueMembers.TryGetItem(target, index, out value);

    public bool TrySetItem(TemplateContext context, SourceSpan span, object target, object index, object? value) =>
        false;
}
