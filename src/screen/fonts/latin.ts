import type { Font } from "./font.js"

// A capital under a mark has five rows. C, O, S and Z would then equal their small letters, so they take the
// cursor row as a sixth.
const TABLE =
    " 92:?@PHDBA 126:?@@HUB 161:!D@DDDDD 162:c@DOTTOD 163:LFIH\\HI^ 164:?@QNJNQ" + // \ ~ ¡¢£¤
    " 165:YQJ_D_DD 166:|DDD@DDD 167:SNPNQNAN 168:?J 169:cNQWUWQN 170:aNAOQO@_ 171:<@EJTJE" + // ¥¦§¨©ª«
    " 172:?@@@_AA 174:R_SUSUU_ 175:?_ 176:?LRRL 177:?DD_DD@_ 178:?XDH\\ 179:?\\LD\\" + // ¬®¯°±²³
    " 180:'BD 181:u@@QQQS]P 182:?O]]MEEE 183:.@@@LL 184:,@@@@@DBL 185:?HXH\\ 186:oNQQQN@_" + // ´µ¶·¸¹º
    " 187:>@TJEJT 188:?PPPREGAA 189:?PPPVABDG 190:?XHXZ]GAA 191:?D@DHPQN 215:x@QJDJQ" + // »¼½¾¿×
    " 247:/@D@_@D" + // ÷
    " 198:AOTT_TTW 208:DNII]IIN 216:OMRSUYIV 222:?P^QQQ^P 223:sLRRVQQV 230:a@@ZEOTK" + // ÆÐØÞßæ
    " 240:dJDJAOQN 248:o@ANSUYNP 254:?@PP^QQ^P 272:D^II]II^ 273:dBGBNRRN 305:i@@LDDDN" + // ðøþĐđı
    " 321:LHHJLXHO 322:lLDFLDDN" + // Łł
    " 937:?NQQQJJ[ 8486:?NQQQJJ[ 956:u@@QQQS]P 8364:EGH^H^HG 8230:.@@@@@@U 8592:<@DH_HD" + // ΩΩμ€…←
    " 8593:^DNUDDDD 8594:>@DB_BD 8595:vDDDDUND 9608:#________" + // ↑→↓█
    " 197:ADJDNQ_Q 199:CNQPPQNDL 214:OQNQQQQN 231:c@@NPQNDL 255:yJ@QQOAN 258:AQN@NQ_Q" + // ÅÇÖçÿĂ
    " 259:aQN@OQSM 260:ANQQ_QQBC 261:a@@NAOQOB 271:dEELTTTL 280:E_PP^P_BC 281:e@@NQ_PNC" + // ăĄąďĘę
    " 286:GQN@OPSQO 287:gQN@OQOAN 304:ID@NDDDN 313:LDH@PPP_ 314:lBDLDDDN 317:LRRTPPP_" + // ĞğİĹĺĽ
    " 318:lYIJHHH\\ 350:SOPNAA^DL 351:s@NPNA^DL 354:T_DDDDDBL 355:tHH\\HIFDL 357:tII\\HHIF" + // ľŞşŢţť
    " 366:UDJUQQQN 367:uDJDQQSM 536:SOPNAA^@D 537:s@NPNA^@D 538:T_DDDDD@D 539:tHH\\HIF@D" + // ŮůȘșȚț
    " 73+775:304 121+776:255" + // İÿ
    " 768*A192E200I204O210U217HD" + // ÀÈÌÒÙ
    " 769*A193E201I205O211U218Y221C262L313N323R340S346Z377BD" + // ÁÉÍÓÚÝĆĹŃŔŚŹ
    " 770*A194E202I206O212U219DJ" + // ÂÊÎÔÛ
    " 771*A195N209O213MR" + // ÃÑÕ
    " 774*A258G286QN" + // ĂĞ
    " 775*Z379D@" + // Ż
    " 776*A196E203I207O214U220J@" + // ÄËÏÖÜ
    " 778*A197U366NJ" + // ÅŮ
    " 779*O336U368IR" + // ŐŰ
    " 780*C268D270E282L317N327R344S352T356Z381JD" + // ČĎĚĽŇŘŠŤŽ
    " 806*S536T538" + // ȘȚ
    " 807*C199S350T354" + // ÇŞŢ
    " 808*A260E280" + // ĄĘ
    " A=NQ_QQ C=NQPPQN D=^QQQ^ E=_P^P_ I=NDDDN N=QYUSQ O=NQQQQN R=^Q^RQ S=OPNAA^ T=_DDDD" + // shapes
    " U=QQQQN Y=QJDDD Z=_BDHP_ a=NAOQO c=NPPQN e=NQ_PN i=@LDDN n=VYQQQ o=NQQQN r=VYPPP s=NPNA^" +
    " u=QQQSM y=QQOAN z=_BDH_"

/** Latin-1, the Central European and Turkish letters, and a few symbols. */
export const LATIN = TABLE as Font
