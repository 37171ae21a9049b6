using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using PcgEdge.Station.Text;

namespace PcgEdge.Station.Web;

/// <summary>The form for the passphrase. It is whole in itself, so that no other route has to be open.</summary>
internal static class SignInPage
{
    private static readonly string Style = Encoding.UTF8.GetString(Embedded.Read("Page/styles/base.css"));

    /// <summary>Lets the content security policy allow this one inline style.</summary>
    public static string StyleHash { get; } = "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Style)));

    public static Task WriteAsync(HttpContext context, int status, Func<Translation, string> problem)
    {
        Translation words = Translation.Find(context.Request.Cookies["pcgedge-language"])
            ?? context.Request.GetTypedHeaders().AcceptLanguage.Select(wish => Translation.Find(wish.Value.Value)).OfType<Translation>().FirstOrDefault(Translation.English);
        string Say(string key) => WebUtility.HtmlEncode(words[key]);
        string alert = problem(words) is { Length: > 0 } text ? $"""<p class="note bad" role="alert">{WebUtility.HtmlEncode(text)}</p>""" : "";
        context.Response.StatusCode = status;
        context.Response.ContentType = "text/html; charset=utf-8";
        return context.Response.WriteAsync($"""
            <!doctype html>
            <html lang="{words.Language}">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>PcgEdge</title>
            <style>{Style}</style>
            <main class="narrow">
            <form class="card stack" method="post" action="/login">
            <h1>{Say("login.title")}</h1>
            {alert}
            <label>{Say("login.passphrase")}<input type="password" name="passphrase" autocomplete="current-password" maxlength="{Passphrase.Longest}" required autofocus></label>
            <button class="primary">{Say("login.submit")}</button>
            </form>
            </main>
            </html>
            """);
    }
}
