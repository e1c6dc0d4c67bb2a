/** Of the built-in languages: the words that say little about a text's subject, folded. */
export const FUNCTION_WORDS: Record<string, string> = {
  en: `a an the this that these those some any each every all both such other no not i me my we us our you your he him
    his she her it its they them their there anyone anything of in on at to for from by with without about as into onto
    over under between through during before after upon within and or but nor so if than then because while whether
    also very am is are was were be been being do does did has have had having can could may might must shall should
    will would what which who whom whose when where why how`,
  es: `el la los las lo un una unos unas este esta estos estas ese esa eso yo tu ella ellos ellas nosotros me te se nos
    le les mi mis su sus a al de del en con por para sin sobre entre desde hasta y e o u ni pero si no porque es son
    era fue ser estan ha han he hay que quien cual cuando donde como cuanto`,
  fr: `le la les l un une des du ce cet cette ces c je j tu il elle on nous vous ils elles me m te t se s lui leur y en
    mon ma mes son sa ses notre votre a au aux de d dans par pour sur sous avec sans chez entre et ou mais donc ni si
    ne n pas est sont etait etre ai ont avait avoir que qu qui quoi dont quel quelle quand comment pourquoi`,
  de: `der die das den dem des ein eine einen einem einer eines dieser diese dieses ich du er sie es wir ihr mich mir
    sich ihm ihn uns mein sein ihre in im an am auf aus bei mit nach von vom zu zum zur fur uber unter um durch ohne
    und oder aber dass wenn als ob nicht ist sind war waren hat haben hatte wird werden wurde kann was wer wie wo wann
    warum welche welcher`,
  it: `il lo la i gli le l un uno una questo questa quello quella io tu lui lei noi voi loro mi ti si ci ne mio suo sua
    di a da in con su per tra fra del dell dello della dei degli delle al all alla ai dal dalla nel nell nella sul
    sulla e ed o ma se non sono era essere ho ha hanno che chi cui quale quando dove come perche`,
  pt: `o a os as um uma uns umas este esta esse essa isso isto eu tu ele ela nos eles elas voce me te se lhe meu minha
    seu sua de do da dos das em no na nas ao aos por pelo pela para com sem sobre entre e ou mas nem nao sao era foi
    ser tem ha que quem qual quando onde como porque`,
  nl: `de het een deze die dit dat ik jij je u hij zij ze wij we me mij hem haar ons hun zich mijn er in op aan van
    voor met naar bij uit over om te tot door en of maar als dan omdat niet ben is zijn was waren heb heeft hebben had
    wordt worden werd kan zal wat wie waar wanneer waarom hoe welke`,
  sv: `en ett den det de denna detta jag du han hon vi ni mig dig sig honom henne oss dem min din sin hans hennes i pa
    av till fran med for om vid under over utan och eller men att som sa inte ar var vara har hade blir kan ska skulle
    vad vem vilken nar hur varfor`,
  ru: `я ты он она оно мы вы они меня мне его ее её ему ей нас вас их им себя мой свой этот эта это эти тот то в во на
    с со к ко у о об от до из за по для при без над под и а но или если чтобы не ни же ли бы был была было были быть
    есть будет что кто где когда как почему какой который`,
};
